"""What users stored with a release opens whole."""

import dataclasses
import json

import numpy as np
import pytest
import soundfile
import yaml

from robot_dancer.files import read_settings
from robot_dancer.messages.recording import read_recording
from tests.released.models import FILES, RESULTS


@pytest.mark.parametrize("name", RESULTS)
def test_each_model_and_move_file_gives_what_it_gave(name):
    results = {
        key: array for path in FILES.glob("results*.npz") for key, array in np.load(path).items()
    }
    now, released = RESULTS[name](name), results[name]
    if released.dtype.kind == "f":
        assert now == pytest.approx(released, abs=2e-3)
    else:
        assert now.tolist() == released.tolist()


@pytest.mark.parametrize(("name", "nodes"), [("params.yaml", 19), ("params_5be4c02.yaml", 21)])
def test_a_parameter_file_keeps_every_value(name, nodes):
    settings = dataclasses.asdict(read_settings(FILES / name))
    stored = yaml.safe_load((FILES / name).read_text())
    assert len(stored) == nodes
    for key, section in stored.items():
        assert section["ros__parameters"].items() <= settings[key.removeprefix("/**/")].items()
    assert (settings["beat_tracker"]["seed"], settings["singer"]["line"]) == (7, "harmony")


@pytest.mark.parametrize("name", ["bag", "bag/bag_0.mcap", "bag_5be4c02"])
def test_a_bag_gives_all_its_sound_and_skeletons(name):
    blocks, frames = read_recording(FILES / name)
    samples = np.concatenate([block.samples for block in blocks]).ravel()
    played, _ = soundfile.read(FILES / "song.flac", dtype="float32")
    counts = json.loads((FILES / f"{name.split('/')[0]}_counts.json").read_text())
    assert (len(blocks), len(frames)) == (counts["/audio"], counts["/skeleton"])
    assert samples.tolist() == played[: len(samples)].tolist()
