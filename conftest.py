"""Each docstring's example runs in an empty folder of its own."""

import pytest

collect_ignore = ["tests/fuzz.py", "tests/tour.py"]  # programs; the first needs atheris


@pytest.fixture(autouse=True)
def _examples_write_nowhere_else(request):
    if isinstance(request.node, pytest.DoctestItem):
        request.getfixturevalue("monkeypatch").chdir(request.getfixturevalue("tmp_path"))
