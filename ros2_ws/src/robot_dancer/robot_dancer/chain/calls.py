"""One call for each thing that is heard, with results in the forms that mir_eval takes."""

import os
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from robot_dancer.arrays import Floats
from robot_dancer.audio import AudioBlock
from robot_dancer.chain.beats import OFFLINE, annotate_beats, check_beat_method
from robot_dancer.chain.chords import track_chords, track_key
from robot_dancer.chain.dancers import frames_for
from robot_dancer.chain.live import track_beats
from robot_dancer.chain.pitches import track_pitches
from robot_dancer.errors import RobotDancerError
from robot_dancer.files import PitchFrames
from robot_dancer.files.access import AnyPath, as_path
from robot_dancer.files.sound.audio import STANDARD_INPUT
from robot_dancer.files.sound.samples import array_blocks, as_blocks
from robot_dancer.settings import Settings

_BLOCK = 1.0  # seconds, as the file commands read


def _blocks(sound: AnyPath | ArrayLike, rate: float | None) -> Iterable[AudioBlock]:
    if not isinstance(sound, str | os.PathLike):
        return array_blocks(sound, rate, _BLOCK)
    if rate is not None:
        raise RobotDancerError(f"{sound}: a file has its own sample rate; leave the rate out")
    return as_blocks(sound, _BLOCK)


def beats(
    sound: AnyPath | ArrayLike,
    rate: float | None = None,
    *,
    method: str | None = None,
    skeleton: AnyPath | None = None,
    settings: Settings | None = None,
) -> Floats:
    """Find the times of the beats.

    Args:
        sound: The path of a sound file or a video, or an array of samples. An array may have its
            channels first, as from librosa, or last, as from soundfile.
        rate: An array's samples a second.
        method: `offline` hears the whole sound first. `default` and `paper` decide each beat
            ahead, as the robot does. `offline` is used unless the other arguments rule it out.
        skeleton: The path of a dancer's take or video, on the sound's clock.
        settings: Any parameters to change.

    Returns:
        [N] seconds, rising. Silence gives none.

    Raises:
        RobotDancerError: If the sound cannot be read, or the method is unknown.

    Example:
        >>> import robot_dancer
        >>> from robot_dancer.synthetic import make_song
        >>> (song,) = make_song(120, "CFGC").blocks(60)
        >>> times = robot_dancer.beats(song.samples, song.rate)
        >>> round(60 / np.diff(times).mean())
        120
    """
    check_beat_method(method)
    blocks, settings = _blocks(sound, rate), settings or Settings()
    if method == OFFLINE and skeleton:
        raise RobotDancerError("the offline method uses no dancer; leave out the skeleton")
    live_only = skeleton or settings.recogniser.rehearsed or settings.beat_tracker.method == "paper"
    if method == OFFLINE or not (method or live_only):
        return np.array([beat.time for beat in annotate_beats(blocks, settings)])
    path = as_path(sound) if isinstance(sound, str | os.PathLike) else STANDARD_INPUT
    frames = frames_for(path, as_path(skeleton) if skeleton else None, settings)
    found = track_beats(blocks, frames, settings.with_beat_method(method))
    return np.array([beat.time for beat in found])


def chords(
    sound: AnyPath | ArrayLike,
    rate: float | None = None,
    *,
    method: str | None = None,
    live: bool = False,
    settings: Settings | None = None,
) -> tuple[Floats, list[str]]:
    """Name the chords.

    Args:
        sound: A path or an array, as for `beats`.
        rate: An array's samples a second.
        method: `default`, `vmf` or `sumi`.
        live: Give what the robot would have believed at each time.
        settings: Any parameters to change.

    Returns:
        Intervals [N, (start, end)] in seconds, with no gaps, and their labels in Harte's syntax.

    Raises:
        RobotDancerError: If the sound cannot be read, or the method is unknown.

    Example:
        >>> import robot_dancer
        >>> from robot_dancer.synthetic import make_song
        >>> (song,) = make_song(120, ["C", "Am", "F"]).blocks(60)
        >>> intervals, labels = robot_dancer.chords(song.samples, song.rate)
        >>> [label for (start, end), label in zip(intervals, labels) if end - start > 1]
        ['C:maj', 'A:min', 'F:maj']
    """
    settings = (settings or Settings()).changed("chord_classifier", method=method)
    spans = list(track_chords(_blocks(sound, rate), settings, live=live))
    return np.array([span[:2] for span in spans], float).reshape(-1, 2), [s.label for s in spans]


def key(
    sound: AnyPath | ArrayLike,
    rate: float | None = None,
    *,
    method: str | None = None,
    settings: Settings | None = None,
) -> str:
    """Name the key that holds longest.

    Args:
        sound: A path or an array, as for `beats`.
        rate: An array's samples a second.
        method: `default` or `sumi`.
        settings: Any parameters to change.

    Returns:
        A name such as `F# minor`, or `X` if the sound has no key.

    Raises:
        RobotDancerError: If the sound cannot be read, or the method is unknown.

    Example:
        >>> import robot_dancer
        >>> from robot_dancer.synthetic import make_song
        >>> (song,) = make_song(120, "CFGC").blocks(60)
        >>> robot_dancer.key(song.samples, song.rate)
        'C major'
    """
    settings = (settings or Settings()).changed("chord_classifier", method=method)
    return track_key(_blocks(sound, rate), settings).label


def pitches(
    sound: AnyPath | ArrayLike,
    rate: float | None = None,
    *,
    method: str = "default",
    live: bool = False,
    settings: Settings | None = None,
) -> PitchFrames:
    """Find the pitches that sound, every 10 ms.

    Args:
        sound: A path or an array, as for `beats`.
        rate: An array's samples a second.
        method: `default`, `nmf`, `lha` or `oc-lha`.
        live: Give what the robot would have believed at each time.
        settings: Any parameters to change.

    Returns:
        The pair of `times` [N] in seconds, and `frequencies`: for each time, an array of Hz.

    Raises:
        RobotDancerError: If the sound cannot be read, or the method is unknown.

    Example:
        >>> import robot_dancer
        >>> tone = np.sin(2 * np.pi * 440 * np.arange(16_000) / 16_000)
        >>> times, frequencies = robot_dancer.pitches(tone, 16_000)
        >>> float(times[50]), frequencies[50].round().tolist()
        (0.5, [440.0])
    """
    roll = track_pitches(_blocks(sound, rate), settings, method=method, live=live)
    return PitchFrames(roll.times, roll.frequencies())
