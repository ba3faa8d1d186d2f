import pytest

from tests.support.nao_bench import Bench


@pytest.fixture
def bench():
    return Bench(lag=0.02).start().dance()
