import os
from contextlib import suppress

import pytest
import soundfile
from hypothesis import HealthCheck, settings

from robot_dancer import RobotDancerError
from robot_dancer.cli.main import run
from robot_dancer.files import read_body, read_moves
from robot_dancer.synthetic.song import RATE, make_song

os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
# Workers share a parent, so each gets a domain of its own.
WORKER = int(os.environ.get("PYTEST_XDIST_WORKER", "gw0").removeprefix("gw"))
os.environ["ROS_DOMAIN_ID"] = str(20 + (os.getppid() * 2 + WORKER) % 70)
os.environ.pop("ROS_STATIC_PEERS", None)
os.environ["OPENBLAS_NUM_THREADS"] = "1"

settings.register_profile(
    "quick",
    max_examples=30,
    deadline=None,
    derandomize=True,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


def pytest_configure(config):
    """Fetch the pose models before any test, so that none depends on being the first."""
    if not hasattr(config, "workerinput"):
        from robot_dancer.devices.camera.models import load_models

        with suppress(RobotDancerError):  # each test that needs them will say why
            load_models()


@pytest.fixture(scope="session")
def song():
    """Seventeen seconds at 112 BPM."""
    return make_song(progression=("C", "C", "Am", "Am", "F", "F", "G", "G"))


@pytest.fixture(scope="session")
def song_file(song, tmp_path_factory):
    path = tmp_path_factory.mktemp("song") / "song.wav"
    soundfile.write(path, song.samples, RATE)
    return path


@pytest.fixture(scope="session")
def routine_folder(song_file, tmp_path_factory):
    """A folder with the song's routine, which no test may change."""
    folder = tmp_path_factory.mktemp("routine_folder")
    assert run(["rehearse", str(song_file), "-o", str(folder)]) == 0
    return folder


@pytest.fixture(scope="session")
def body():
    return read_body()


@pytest.fixture(scope="session")
def repertoire():
    return read_moves()


@pytest.fixture
def command(capsys):
    """Run `robot-dancer` in this process, giving (status, stdout, stderr)."""

    def call(*arguments):
        status = run([str(argument) for argument in arguments])
        return (status, *capsys.readouterr())

    return call
