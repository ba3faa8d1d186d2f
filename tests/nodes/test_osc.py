"""OSC, as the bytes on a socket of the test's own."""

import socket
import struct
import threading
from contextlib import suppress

import pytest

from robot_dancer import RobotDancerError
from robot_dancer.devices.osc import OscSender
from tests.support.bags import read_bag
from tests.support.system import PATIENCE, robot_dancer


@pytest.fixture
def desk():
    with socket.socket(type=socket.SOCK_DGRAM) as desk:
        desk.bind(("127.0.0.1", 0))
        yield desk


def decoded(data):
    """Read a message as the OSC 1.0 specification lays it out."""

    def take(kind):
        nonlocal data
        size = data.index(0) // 4 * 4 + 4 if kind == "s" else 4
        field, data = data[:size], data[size:]
        return field.rstrip(b"\0").decode() if kind == "s" else struct.unpack(f">{kind}", field)[0]

    return take("s"), *map(take, take("s")[1:])


def received(desk):
    messages = []
    desk.settimeout(0.2)
    with suppress(TimeoutError):
        while True:
            messages.append(decoded(desk.recv(1024)))
    return messages


def test_a_message_waits_for_its_time_on_the_shows_clock(desk):
    now = [0.0]
    sender = OscSender(f"127.0.0.1:{desk.getsockname()[1]}", lambda: now[0])
    sender.send(2, "/later", 1.5)
    sender.send(1, "/song", "Zoë", 3)
    assert received(desk) == []
    now[0] = 1.5
    desk.settimeout(PATIENCE)
    assert decoded(desk.recv(1024)) == ("/song", "Zoë", 3)
    sender.close()
    assert received(desk) == []


@pytest.mark.parametrize("port", ["", ":", ":0", ":99999", ":1/b"])
def test_a_target_must_be_a_host_and_a_port(port):
    with pytest.raises(RobotDancerError, match="write HOST:PORT"):
        OscSender(f"127.0.0.1{port}", float)


@pytest.mark.long
@pytest.mark.parametrize("prepared", [False, True])
def test_a_show_sends_each_beat_once_and_names_what_is_danced(
    desk, song_file, routine_folder, tmp_path, prepared
):
    flags = ("--headless", "--osc", f"127.0.0.1:{desk.getsockname()[1]}", "--seconds", 8)
    results, messages, song = [], [], routine_folder if prepared else song_file
    arguments = ("demo", song, *flags, "--record", tmp_path / "take")
    show = threading.Thread(target=lambda: results.append(robot_dancer(*arguments)))
    show.start()
    while show.is_alive():
        messages += received(desk)
    assert results[0][0] == 0, results
    beats = [each[1:] for each in messages if each[0] == "/beat"]
    announced = {each.count: each for each in read_bag(tmp_path / "take")["/beat"]}
    assert len({beat[0] for beat in beats}) == len(beats) > 6
    for count, *values in beats:
        each = announced[count]
        assert values == pytest.approx([each.bar_position, each.beats_per_bar, 60 / each.period])
    assert messages.count(("/pulse", 1)) == len(beats)
    assert messages.count(("/downbeat", 1)) == sum(beat[1] == 1 for beat in beats)
    assert ("/chord", "C:maj") in messages
    assert ("/song", "song" if prepared else "song.wav") in messages
    assert "/move" in {each[0] for each in messages}
    assert any(each[0] == "/section" for each in messages) == prepared
