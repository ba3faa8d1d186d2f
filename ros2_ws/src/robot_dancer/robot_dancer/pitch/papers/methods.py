"""Notes by the papers' methods, which need the whole file."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.audio import AudioBlock
from robot_dancer.audio.conditioner import RATE
from robot_dancer.audio.note_spectra import SILENCE_LEVEL
from robot_dancer.audio.recording import LONGEST_FOR_PAPERS, Recording
from robot_dancer.audio.tuning_ahead import in_each_tuning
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
    """Amplitudes [rows, 88] every 10 ms, at most one; each row's tuning; the usual threshold."""

    values: Floats
    cents: Floats
    threshold: float

    def roll(self, threshold: float = 0.0) -> PianoRoll:
        """Keep what is within `threshold` dB of the strongest; 0 for the usual one."""
        sounding = self.values >= 10 ** ((threshold or self.threshold) / 20)
        return PianoRoll(sounding, np.zeros_like(sounding), self.cents)


def _salience(
    recording: Recording,
    rate: int,
    hop: int,
    transform: Callable[[Floats, float], Floats],
    factorise: Callable[[Floats], Floats],
    threshold: float,
) -> Salience:
    """Factorise the spectrogram that `transform` gives for sound and cents, and put it on rows."""
    spectrogram, tuning = in_each_tuning(
        recording.samples(), rate, hop, lambda samples, sharp: transform(samples, 100 * sharp)
    )
    salience = factorise(spectrogram)
    salience *= (spectrogram.max(axis=1) > 10 ** (SILENCE_LEVEL / 20))[:, None]
    places = np.arange(rows_in(recording.seconds)) * ROW_PERIOD / (hop / rate)
    places = np.minimum(places, len(salience) - 1)
    before, share = places.astype(int), (places % 1).astype(np.float32)[:, None]
    rows = (1 - share) * salience[before] + share * salience[np.ceil(places).astype(int)]
    return Salience(
        rows / (rows.max(initial=0) + np.float32(1e-20)), 100 * tuning[before], threshold
    )


def vincent(blocks: Iterable[AudioBlock], settings: PitchTrackerSettings) -> Salience:
    """Run NMF."""
    return _salience(
        Recording(blocks, filterbanks.ERB_RATE, LONGEST_FOR_PAPERS),
        filterbanks.ERB_RATE,
        filterbanks.ERB_HOP,
        filterbanks.erb_spectrogram,
        lambda spectrogram: nmf_salience(spectrogram, settings),
        _NMF_THRESHOLDS[settings.nmf_constraint],
    )


def sakaue(
    blocks: Iterable[AudioBlock], templates: Floats, settings: PitchTrackerSettings
) -> Salience:
    """Run LHA over the given overtone templates [J, 6]."""
    return _salience(
        Recording(blocks, longest=LONGEST_FOR_PAPERS),
        RATE,
        filterbanks.WAVELET_HOP,
        filterbanks.wavelet_spectrogram,
        lambda spectrogram: lha_salience(
            spectrogram, templates, settings.lha_init, settings.iterations, settings.seed
        ),
        _LHA_THRESHOLD,
    )
