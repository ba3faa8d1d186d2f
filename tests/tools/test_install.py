"""What `make` does with the .venv that it finds, and with a machine that has no compiler."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.system import require
from tools import install
from tools.compiler import can_compile

ROOT = Path(__file__).parents[2]


@pytest.fixture
def venv(tmp_path, monkeypatch):
    """A project, whose .venv holds a file called `mine` and nothing else yet."""
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    monkeypatch.chdir(tmp_path)
    install.VENV.mkdir()
    (install.VENV / "mine").touch()
    return install.VENV


@pytest.fixture
def working(venv):
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", venv], check=True)
    (venv / "bin/pip").touch()
    return venv


def test_a_folder_that_is_no_environment_is_left_alone(venv):
    with pytest.raises(SystemExit, match="not a virtual environment"):
        install.prepare_venv()
    assert [path.name for path in venv.iterdir()] == ["mine"]


@pytest.mark.long
def test_an_environment_is_kept_until_its_python_goes(working, capsys):
    install.prepare_venv()
    assert (working / "mine").exists()
    (working / "bin/python").unlink()
    (working / "bin/python").symlink_to("/usr/bin/python3.0")
    install.prepare_venv()
    assert "another Python" in capsys.readouterr().err
    assert not (working / "mine").exists()
    subprocess.run([working / "bin/pip", "--version"], check=True)


def test_nor_will_one_do_that_was_moved_or_left_half_made(working):
    assert not install._fault()
    (working / "bin/pip").unlink()
    assert "no pip" in install._fault()
    (working / "installed.json").write_text(json.dumps({"folder": "/elsewhere"}))
    assert "another folder" in install._fault()


@pytest.mark.skipif(os.uname().machine != "x86_64", reason="only x86-64 has ROS wheels")
def test_it_installs_again_for_new_pins_a_new_extra_or_a_new_compiler(working, monkeypatch):
    require("c++", "build-essential")
    installed = []
    monkeypatch.setattr(install, "_install", installed.append)

    def installs(*extras):
        installed.clear()
        install.main(list(extras))
        return installed

    monkeypatch.setenv("CXX", "no-such-compiler")
    assert not can_compile()
    assert installs("camera") == [["camera"]]
    assert not installs("camera")
    assert installs("dev") == [["camera", "dev"]]
    assert not installs("camera")
    monkeypatch.delenv("CXX")
    assert installs("camera")
    Path("pins").mkdir()
    Path("pins/install.txt").write_text("av==19.1.0")
    assert installs("camera")
    assert not installs("dev")
