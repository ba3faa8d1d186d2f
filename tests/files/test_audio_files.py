import numpy as np
import pytest
import soundfile

from robot_dancer.files import AudioFile


@pytest.mark.parametrize(
    ("kind", "subtype"),
    [("WAV", "PCM_24"), ("FLAC", None), ("OGG", "VORBIS"), ("OGG", "OPUS"), ("MP3", None)],
)
def test_small_blocks_decode_as_the_whole_file_does(song, tmp_path, capfd, kind, subtype):
    soundfile.write(tmp_path / "song", song.samples[:96_000], 24_000, subtype, format=kind)
    with AudioFile(tmp_path / "song") as file:
        samples = np.concatenate([block.samples[:, 0] for block in file.blocks()])
    assert abs(samples - soundfile.read(tmp_path / "song")[0]).max() < 1e-4
    assert capfd.readouterr().err == ""
