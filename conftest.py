"""Each docstring's example runs in an empty folder of its own."""

import pytest

from tests.support.system import needs_extra

collect_ignore = [
    "tests/fuzz.py",  # a program, which needs atheris
    "tests/tour.py",  # a program
    "tests/training/test_beat_trainer.py",  # needs PyTorch; training/Makefile runs it
]

_EXTRAS_OF_EXAMPLES = {"Kinect": "kinect", "MidiVoice": "midi"}


def pytest_itemcollected(item):
    """Skip the example of a device whose library has no wheel here."""
    if isinstance(item, pytest.DoctestItem) and (
        extra := _EXTRAS_OF_EXAMPLES.get(item.name.rpartition(".")[2])
    ):
        item.add_marker(needs_extra(extra))


@pytest.fixture(autouse=True)
def _examples_write_nowhere_else(request):
    if isinstance(request.node, pytest.DoctestItem):
        request.getfixturevalue("monkeypatch").chdir(request.getfixturevalue("tmp_path"))
