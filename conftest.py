"""Each docstring's example runs in an empty folder of its own."""

import pytest

collect_ignore = [
    "tests/fuzz.py",  # a program, which needs atheris
    "tests/tour.py",  # a program
    "tests/training/test_beat_trainer.py",  # needs PyTorch; training/Makefile runs it
]


@pytest.fixture(autouse=True)
def _examples_write_nowhere_else(request):
    if isinstance(request.node, pytest.DoctestItem):
        request.getfixturevalue("monkeypatch").chdir(request.getfixturevalue("tmp_path"))
