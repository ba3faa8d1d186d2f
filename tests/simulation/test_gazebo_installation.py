import pytest

from robot_dancer import RobotDancerError
from robot_dancer.simulation.gazebo import installation


@pytest.fixture(autouse=True)
def no_gazebo(monkeypatch, tmp_path):
    monkeypatch.setattr(installation, "OWN_PREFIX", tmp_path / "absent")
    monkeypatch.setenv("PATH", str(tmp_path / "gz_tools_vendor/bin"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    for name in ("GZ_CONFIG_PATH", "CXX"):
        monkeypatch.delenv(name, raising=False)


def lay_out(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).touch(0o755)


def test_without_it_the_error_says_what_to_install():
    with pytest.raises(RobotDancerError, match="not installed; run `make gazebo`"):
        installation.find_gazebo()


def test_another_release_is_not_taken_for_harmonic(tmp_path):
    lay_out(tmp_path, "gz_tools_vendor/bin/gz", "gz_sim_vendor/lib/libgz-sim9.so")
    with pytest.raises(RobotDancerError, match="is not Gazebo Harmonic's"):
        installation.find_gazebo()


def test_jazzys_vendor_packages_are_found_and_a_missing_compiler_is_named(tmp_path):
    library, header = "gz_sim_vendor/lib/libgz-sim8.so", "gz_math_vendor/include/gz/math7/a.hh"
    lay_out(tmp_path, "gz_tools_vendor/bin/gz", library, header)
    found = installation.find_gazebo()
    assert found.library == tmp_path / library
    assert found.find("include/gz/*") == [(tmp_path / header).parent]
    with pytest.raises(RobotDancerError, match="install build-essential"):
        found.servos(tmp_path)
    assert not list((tmp_path / "cache/robot-dancer").iterdir())
