import shutil

import pytest

from tests.support.ros import Probe


def pytest_collection_modifyitems(config, items):
    """Leave out the trials whose program is absent: `ros2`, and any that the mark names."""

    def can_run(item):
        marks = item.iter_markers("ros2")
        return all(shutil.which(program) for mark in marks for program in ("ros2", *mark.args))

    if absent := [item for item in items if not can_run(item)]:
        config.hook.pytest_deselected(items=absent)
        items[:] = [item for item in items if can_run(item)]


@pytest.fixture
def params(tmp_path):
    """Save a parameter file with the given nodes' sections."""

    def save(**sections):
        lines = (f"/**/{node}: {{ros__parameters: {text}}}\n" for node, text in sections.items())
        (tmp_path / "params.yaml").write_text("".join(lines))
        return tmp_path / "params.yaml"

    return save


@pytest.fixture
def probe():
    with Probe() as probe:
        probe.listen("/diagnostics")
        yield probe
