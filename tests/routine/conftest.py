import shutil

import pytest
import soundfile

from robot_dancer.cli.main import run
from robot_dancer.files import read_routine
from robot_dancer.synthetic.song import RATE
from tests.support.forms import verse_and_chorus


@pytest.fixture(scope="session")
def pop():
    return verse_and_chorus()


@pytest.fixture(scope="session")
def studio(pop, tmp_path_factory):
    """A folder with pop.wav, and show/ with its routine."""
    folder = tmp_path_factory.mktemp("studio")
    soundfile.write(folder / "pop.wav", pop.samples, RATE)
    assert run(["rehearse", str(folder / "pop.wav"), "-o", str(folder / "show")]) == 0
    return folder


@pytest.fixture(scope="session")
def routine(studio):
    return read_routine(studio / "show/pop.routine.yaml")


@pytest.fixture
def file(studio, tmp_path):
    """The routine, in a folder that has been moved away from where it was made."""
    return shutil.copytree(studio / "show", tmp_path / "moved") / "pop.routine.yaml"
