"""Kernels run whatever has become of the folders that compiled code is kept in."""

import importlib.util
import os
import shutil

import numba
import pytest

from robot_dancer import jit

SOURCE = "from robot_dancer.jit import kernel\n@kernel\ndef twice(x):\n    return 2 * x\n"


@pytest.fixture
def load(tmp_path, monkeypatch):
    (tmp_path / "kernels.py").write_text(SOURCE)
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    for name in ("HOME", "XDG_CACHE_HOME"):  # under a file, where even root can make no folder
        monkeypatch.setenv(name, os.fspath(tmp_path / "kernels.py" / "home"))
    jit._warn_of_slow_starts.cache_clear()

    def load_again():
        spec = importlib.util.spec_from_file_location(__name__, tmp_path / "kernels.py")
        spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
        return module.twice

    return load_again


@pytest.mark.parametrize("cache", [jit._CACHE, None], ids=["our cache", "numba's"])
def test_with_nowhere_to_write_it_runs_and_says_so_once(load, tmp_path, caplog, monkeypatch, cache):
    monkeypatch.setattr(jit, "_CACHE", cache)
    shutil.rmtree(tmp_path / "__pycache__", ignore_errors=True)
    (tmp_path / "__pycache__").touch()
    assert (load()(2), load()(3), caplog.text.count("NUMBA_CACHE_DIR")) == (4, 6, 1)


@pytest.mark.skipif(not jit._CACHE, reason="this numba is newer than the one tried")
@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_a_cache_that_was_cut_short_is_made_again(load, tmp_path, suffix):
    load()(2)
    next(tmp_path.glob(f"__pycache__/*.{suffix}")).write_bytes(b"")
    assert load()(2) == 4
    twice = load()
    assert (twice(3), sum(twice.stats.cache_hits.values())) == (6, 1)
