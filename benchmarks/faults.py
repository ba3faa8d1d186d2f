"""Break the separate-process graph in one way after another, and time its recovery."""

import argparse
import itertools
import signal
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from robot_dancer.robot import STAND, Trajectory
from robot_dancer.synthetic.song import RATE, make_song
from robot_dancer_nodes.commands.environment import prepare_ros

_LASTS = 4.0

Fault = tuple[str, Callable[[Any], None], str]
"""A title, what causes it, and words that /diagnostics should use."""


def _kill(name: str, show: Any) -> None:
    """The fault ends when the new process first reports."""
    show.kill(name)
    show.pause(2.5)
    show.launch(name)
    launched = show.now()
    show.wait(lambda: show.reported[name] > launched, name)


def _stall(name: str, show: Any) -> None:
    show.processes[name].send_signal(signal.SIGSTOP)
    show.pause(2)
    show.processes[name].send_signal(signal.SIGCONT)


def _stall_audio(show: Any) -> None:
    show.held_until = show.now() + 2
    show.pause(2)


def _drop_audio(show: Any) -> None:
    rng = np.random.default_rng(0)
    show.lose = lambda _: rng.random() < 0.1
    show.pause(3 * _LASTS)
    show.lose = lambda _: False


def _stamp_in_the_past(show: Any) -> None:
    show.shift = -10.0
    show.pause(_LASTS)
    show.shift = 0.0


def _turn_the_clock_back(show: Any) -> None:
    show.shift -= 30


def _fill_disk(show: Any) -> None:
    with suppress(OSError), (show.folder / "filler").open("wb", buffering=0) as file:
        for _ in range(4096):
            file.write(bytes(2**20))
    show.pause(_LASTS)
    (show.folder / "filler").unlink()


def _send(name: str, angle: float, show: Any) -> None:
    publisher = show.offer("joint_trajectory")
    _, message = show.codec.encode(Trajectory(np.array([show.now()]), STAND[None]))
    message.joint_names[0], message.points[0].positions[0] = name, angle
    publisher.publish(message)


def _run(show: Any, title: str, fault: Callable[[Any], None], cause: str) -> None:
    show.dancing_since(show.now())
    start = show.now()
    fault(show)
    end = show.now()
    resumed = show.dancing_since(end) - end
    said = [
        f"{node}: {text}" for time, node, text in show.troubles if time > start and cause in text
    ]
    cells = title, (said or ["nothing"])[0], f"{resumed:.1f}", show.safety(start)
    print("|", " | ".join(map(str, cells)), f"| lasted {end - start:.1f} s", flush=True)
    show.states.clear()


@contextmanager
def _playing(disk: Path | None, *, sim_time: bool) -> Iterator[Any]:
    from tests.support.show import Show

    song = make_song(120, ["C", "Am", "F", "G"])
    with (
        tempfile.TemporaryDirectory(dir=disk) as folder,
        Show(Path(folder), sim_time=sim_time) as show,
    ):
        show.play(itertools.repeat((song.samples[: 8 * RATE], song.beats)))
        yield show


def main() -> None:
    """Print each fault, what /diagnostics said, and the seconds until the robot danced again."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--small-disk", type=Path, help="an empty file system of 200 MB to 4 GB, to fill"
    )
    parser.add_argument("--only", default="", help="part of a fault's title")
    arguments = parser.parse_args()
    prepare_ros()
    from tests.support.show import NODES

    stalled = ("audio_tempo", "beat_tracker", "choreographer", "simulator")
    on_the_wall_clock: list[Fault] = [
        *((f"kill {name}", partial(_kill, name), f"{name} has stopped") for name in NODES),
        *((f"stall {name}", partial(_stall, name), f"{name} has stopped") for name in stalled),
        ("stall audio", _stall_audio, "audio"),
        ("drop audio", _drop_audio, "lost"),
        ("stamps go back", _stamp_in_the_past, "went back"),
        ("NaN", partial(_send, "HeadYaw", np.nan), "NaN"),
        ("unknown joint", partial(_send, "Tail", 0.0), "Tail"),
        *([("full disk", _fill_disk, "recording stopped")] if arguments.small_disk else []),
    ]
    on_sim_time: list[Fault] = [
        ("1 kHz /clock", lambda show: show.pause(3 * _LASTS), ""),
        ("/clock goes back", _turn_the_clock_back, "went back"),
    ]
    for sim_time, faults in ((False, on_the_wall_clock), (True, on_sim_time)):
        if chosen := [fault for fault in faults if arguments.only in fault[0]]:
            with _playing(arguments.small_disk, sim_time=sim_time) as show:
                for fault in chosen:
                    _run(show, *fault)


if __name__ == "__main__":
    main()
