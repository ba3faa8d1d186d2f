import pytest

from tests.support.ros import Probe


@pytest.fixture
def probe():
    with Probe() as probe:
        probe.listen("/diagnostics")
        yield probe
