"""Mix scenes: music that starts, stops, drifts, is played in a room and is drowned."""

from typing import NamedTuple

import numpy as np
import soxr
import torch
from scipy import fft

from robot_dancer.arrays import Floats, Ints
from robot_dancer.audio.conditioner import RATE
from robot_dancer.audio.spectra import triangles
from robot_dancer.beat.network import partials
from robot_dancer.beat.network.hmm import TEMPOS
from robot_dancer.beat.network.network_input import EDGES, FRAME_PERIOD, HOP, OWN_INPUTS, WINDOW
from robot_dancer.jit import vector_kernel
from training.beat.clips import Clip
from training.beat.prepare import STORED_LEVEL
from training.beat.robot import Robot
from training.beat.rooms import Rooms, squash

FRAMES = 800
UNKNOWN, OTHER_METRE = -1, -2
"""Bar classes beside the network's own."""

_STEADY_NOISES = 0.33  # of the noises; a network that knows only crowds is deaf in a hiss
_STEADY_GAIN = 1.6  # at the same level, a steady noise hides less of the music than a crowd does
_TEMPO_STEPS = 0.2  # of the songs have one; with few, a network learns to cling to its tempo

HANN, _LONG_HANN = (
    np.hanning(size + 1)[:-1].astype(np.float32) / 1e5 for size in (WINDOW, partials.LONG_WINDOW)
)
_BANDS = torch.from_numpy(triangles(EDGES, WINDOW).T.astype(np.float32))


@vector_kernel
def _add_frames(
    frames: Floats, shape: Floats, sound: Floats | Ints, starts: Ints, gains: Floats
) -> None:
    """Add windows of a sound, which need not be evenly spaced: that changes tempo but not pitch.

    Sources must meet as waves. Mixed as spectra, they bear marks by which music can be told.
    """
    for index in range(len(frames)):
        if gains[index]:
            early = max(0, -starts[index])
            frame, window = frames[index, early:], sound[starts[index] + early :]
            weights, gain = shape[early:], gains[index]
            for sample in range(min(len(frame), len(window))):
                frame[sample] += gain * weights[sample] * np.float32(window[sample])


@vector_kernel
def _squared(spectra: Floats) -> Floats:
    powers = np.empty((len(spectra), spectra.shape[1] // 2), np.float32)
    for frame in range(len(spectra)):
        for index in range(powers.shape[1]):
            powers[frame, index] = (
                spectra[frame, 2 * index] ** 2 + spectra[frame, 2 * index + 1] ** 2
            )
    return powers


def band_powers(frames: Floats) -> Floats:
    """Do as the product's `band_spectra` does, but quicker, for frames that HANN has shaped."""
    spectra = fft.rfft(frames).view(np.float32)
    return np.asarray((torch.from_numpy(_squared(spectra)) @ _BANDS).numpy())


def steady_noise(rng: np.random.Generator) -> Floats:
    """Return 16 s of a fan, rain or traffic: noise of any colour, which may swell."""
    octaves = np.log2(np.linspace(0, RATE / 2, 1024) + rng.uniform(20, 400))
    decibels = np.interp(octaves, np.arange(4, 14), rng.normal(0, 3, 10))
    gains = 10 ** ((decibels + rng.uniform(-8, 1) * octaves) / 20)
    spectrum = rng.standard_normal((1024, 256), np.float32) * gains.astype("f")[:, None]
    noise = fft.irfft(spectrum.ravel().view(np.complex64), spectrum.size).reshape(-1, 16)
    knots = np.sort(rng.uniform(0, len(noise), rng.choice([2, 10, 80])))
    swells = rng.lognormal(0, 0.3 * rng.random(), len(knots))
    noise *= np.interp(np.arange(len(noise)), knots, swells).astype("f")[:, None]
    return np.asarray(noise.ravel() * (_STEADY_GAIN * STORED_LEVEL / noise.std()), np.float32)


def _bar_classes(positions: Floats, rng: np.random.Generator) -> Floats:
    metre = positions.max()
    if metre == 2:  # counted as a bar of four, from either downbeat
        first = positions[0] - 1 + 2 * rng.integers(2)
        return np.asarray((np.arange(len(positions)) + first) % 4)
    if metre in (3, 4):
        return np.where(positions > 0, positions - 1 + 4 * (metre == 3), UNKNOWN)
    return np.full(len(positions), OTHER_METRE if metre > 4 else UNKNOWN)


class Scene(NamedTuple):
    """Band powers, what the robot tells of itself, and the truth, each with a row for a frame.

    `partials` has a row for a step.

    The truth is beats elapsed (NaN if unknown), BPM, bar class, whether there is music, and
    whether it is audible: that falls to 0 where calling it music would be a guess.
    """

    powers: Floats
    own: Floats
    truth: Floats
    partials: Floats


class Scenes:
    """Draws scenes from collections of clips, each of which has its share."""

    def __init__(
        self,
        music: list[tuple[float, list[Clip]]],
        noises: Ints,
        rooms: Rooms,
        rng: np.random.Generator,
    ) -> None:
        self.music, self._noises, self._rooms, self._rng = music, noises, rooms, rng
        self._robot, self._mix = Robot(FRAMES, noises, rng), np.zeros((FRAMES, WINDOW), np.float32)
        self._long_mix = np.zeros((FRAMES // 2, partials.LONG_WINDOW), np.float32)

    def _add(self, sound: Floats | Ints, starts: Ints, gains: Floats) -> None:
        """Add a sound, given where each frame starts in it. Long windows end with the odd ones."""
        gains = gains.astype(np.float32)
        _add_frames(self._mix, HANN, sound, starts, gains)
        long_starts = starts[1::2] + WINDOW - partials.LONG_WINDOW
        _add_frames(self._long_mix, _LONG_HANN, sound, long_starts, gains[::2].copy())

    def _partials(self) -> Floats:
        spectra = fft.rfft(self._long_mix)[:, : partials.BINS].copy().view(np.float32)
        return partials.partial_input(_squared(spectra), partials.first_memory())

    def _paces(self) -> Floats:
        """Return how fast each frame moves through the song."""
        rng, paces = self._rng, np.ones(FRAMES)
        if rng.random() < 0.45:
            sway = rng.normal(0, 0.012) * np.sin(np.linspace(0, rng.uniform(3, 25), FRAMES))
            paces *= np.exp(
                rng.normal(0, 0.06) + np.linspace(0, rng.normal(0, 0.03), FRAMES) + sway
            )
        if rng.random() < _TEMPO_STEPS:
            step = rng.choice([-1, 1]) * rng.uniform(0.04, 0.3)
            paces[rng.integers(100, FRAMES - 100) :] *= np.exp(step)
        return paces

    def _add_song(self, gains: Floats, *, clean: bool) -> Floats:
        """Add a song to the mix; return [FRAMES, (beats elapsed, BPM, bar class)]."""
        rng, shares = self._rng, np.array([share for share, _ in self.music])
        clips = self.music[rng.choice(len(shares), p=shares / shares.sum())][1]
        clip, paces = clips[rng.integers(len(clips))], self._paces()
        whole, (times, positions) = clip.sound(), clip.beats.T
        tempo = 60 / np.median(np.diff(times)) * paces.mean()
        speed = np.clip(2 ** rng.normal(0, 0.13), 49 / tempo, 222 / tempo).clip(0.78, 1.28)
        places = (np.cumsum(paces) - paces[0]) * HOP
        needed, first = (places[-1] + WINDOW) * speed / RATE, max(0, times[0] - 1)
        spare = min(times[-1], len(whole) / RATE) - needed - first
        start = int((first + rng.uniform(0, max(spare, 0)) * (rng.random() < 0.8)) * RATE)
        sound = whole[start : start + int(needed * RATE)].astype(np.float32)
        sound = soxr.resample(sound, RATE * speed, RATE, "LQ")
        if rng.random() < 0.12:
            sound = squash(sound, rng).astype(np.float32)
        if rng.random() < (0.15 if clean else 0.75):
            sound = self._rooms.apply(sound)
        level = np.float32(STORED_LEVEL / (np.sqrt(sound @ sound / len(sound)) + 1e-6))
        self._add(sound, places.astype(int), gains * level)
        heard = start / RATE + (places + WINDOW / 2) * speed / RATE
        elapsed = np.interp(heard, times, np.arange(len(times)), np.nan, np.nan)
        elapsed[heard > len(whole) / RATE] = np.nan
        beat = np.nan_to_num(elapsed).astype(int).clip(0, len(times) - 2)
        tempos = (60 / np.diff(times)[beat] * speed * paces).clip(TEMPOS[0], TEMPOS[-1])
        return np.column_stack([elapsed, tempos, _bar_classes(positions, rng)[beat]])

    def _add_noise(self, gains: Floats) -> None:
        rng, starts = self._rng, np.arange(FRAMES) * HOP
        noise = self._noises[rng.integers(len(self._noises))]
        noise = steady_noise(rng) if rng.random() < _STEADY_NOISES else noise
        starts += rng.integers(len(noise) - starts[-1] - WINDOW)
        self._add(np.asarray(noise), starts, gains)

    def draw(self, *, clean: bool) -> Scene:
        """Return a new scene. A clean one has little noise, seldom a room, and no robot."""
        rng, plot, cut = self._rng, self._rng.random(), self._rng.integers(50, FRAMES - 50)
        after = (np.arange(FRAMES) >= cut).astype(np.float32)
        playing, self._mix[:], self._long_mix[:] = np.ones(FRAMES, np.float32), 0, 0
        robot = not clean and rng.random() < 0.2
        if plot < 0.02:
            first = self._add_song(1 - after, clean=clean)
            truth = np.where(after[:, None], self._add_song(after, clean=clean), first)
        elif plot < (0.06 if clean else 0.17):
            playing, truth = 0 * after, np.full((FRAMES, 3), (np.nan, 120, UNKNOWN))
        else:
            if plot > (0.75 if robot else 0.91):  # a robot must not dance on to its own sound
                playing = after if plot > 0.97 else 1 - after
            truth = self._add_song(playing, clean=clean)
        quiet = clean or rng.random() < 0.08
        snr = np.full(FRAMES, rng.uniform(14, 80) if quiet else rng.triangular(-11, -4, 18))
        if not clean and rng.random() < 0.08:
            snr[cut : cut + rng.integers(40, 300)] = rng.uniform(-14, 0)
        snr += robot * rng.uniform(0, 40)
        share = rng.random() if rng.random() < 0.35 else 1.0
        if snr.min() < 60 or not playing.all():
            self._add_noise(np.sqrt(share) * 10 ** (-snr / 20))
            self._add_noise(np.sqrt(1 - share) * 10 ** (-snr / 20))
        own: Floats = np.zeros((FRAMES, OWN_INPUTS), np.float32)
        if robot:
            # Once a song has ended, a robot soon keeps still to listen, and the level drops.
            listens = playing[0] > playing[-1] and rng.random() < 0.6
            until = cut * FRAME_PERIOD + rng.uniform(0.5, 5) if listens else np.inf
            sounds, own = self._robot.draw(truth[:, 0], until)
            for sound, gains in sounds:
                self._add(sound, np.arange(FRAMES) * HOP, gains)
        audible = np.where(playing, np.clip(snr / 8 + 1.6, 0, 1), 1)
        truth = np.column_stack([truth, playing, audible]).astype(np.float32)
        return Scene(band_powers(self._mix), own, truth, self._partials())
