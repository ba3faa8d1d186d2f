"""Notes by the papers' methods, which need the whole file."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import soxr

from robot_dancer.arrays import Floats
from robot_dancer.audio import AudioBlock
from robot_dancer.audio.conditioner import RATE
from robot_dancer.audio.note_spectra import SILENCE_LEVEL, tuning_of
from robot_dancer.audio.recording import LONGEST_FOR_PAPERS, Recording
from robot_dancer.pitch.events import ROW_PERIOD, PianoRoll
from robot_dancer.pitch.papers import filterbanks
from robot_dancer.pitch.papers.lha import lha_salience
from robot_dancer.pitch.papers.nmf import nmf_salience
from robot_dancer.pitch.transcription import rows_in
from robot_dancer.settings import PitchTrackerSettings

# In dB. Vincent et al.'s -27 and -32 are for the piano, whose notes die away; held notes want more.
_NMF_THRESHOLDS = {"smooth": -22.0, "harmonic": -22.0, "none": -27.0}
_LHA_THRESHOLD = -20.0
"""In dB. Sakaue et al. try every threshold on each piece, which needs the answer."""


class Salience(NamedTuple):
    """Amplitudes [rows, 88] every 10 ms, of which the largest is one, and the usual threshold."""

    values: Floats
    cents: float
    threshold: float

    def roll(self, threshold: float = 0.0) -> PianoRoll:
        """Keep what is within `threshold` dB of the strongest; 0 for the usual one."""
        sounding = self.values >= 10 ** ((threshold or self.threshold) / 20)
        return PianoRoll(sounding, np.zeros_like(sounding), np.full(len(sounding), self.cents))


def _on_rows(salience: Floats, spectrogram: Floats, period: float, seconds: float) -> Floats:
    salience *= (spectrogram.max(axis=1) > 10 ** (SILENCE_LEVEL / 20))[:, None]
    places = np.minimum(np.arange(rows_in(seconds)) * ROW_PERIOD / period, len(salience) - 1)
    before, share = places.astype(int), (places % 1).astype(np.float32)[:, None]
    rows = (1 - share) * salience[before] + share * salience[np.ceil(places).astype(int)]
    return np.asarray(rows / (rows.max(initial=0) + np.float32(1e-20)))


def vincent(blocks: Iterable[AudioBlock], settings: PitchTrackerSettings) -> Salience:
    """Run NMF."""
    recording = Recording(blocks, filterbanks.ERB_RATE, LONGEST_FOR_PAPERS)
    cents = 100 * tuning_of(soxr.resample(recording.opening(), filterbanks.ERB_RATE, RATE))
    spectrogram = filterbanks.erb_spectrogram(recording.samples(), cents)
    period = filterbanks.ERB_HOP / filterbanks.ERB_RATE
    rows = _on_rows(nmf_salience(spectrogram, settings), spectrogram, period, recording.seconds)
    return Salience(rows, cents, _NMF_THRESHOLDS[settings.nmf_constraint])


def sakaue(
    blocks: Iterable[AudioBlock], templates: Floats, settings: PitchTrackerSettings
) -> Salience:
    """Run LHA over the given overtone templates [J, 6]."""
    recording = Recording(blocks, longest=LONGEST_FOR_PAPERS)
    cents = 100 * tuning_of(recording.opening())
    spectrogram = filterbanks.wavelet_spectrogram(recording.samples(), cents)
    salience = lha_salience(
        spectrogram, templates, settings.lha_init, settings.iterations, settings.seed
    )
    rows = _on_rows(salience, spectrogram, filterbanks.WAVELET_HOP / RATE, recording.seconds)
    return Salience(rows, cents, _LHA_THRESHOLD)
