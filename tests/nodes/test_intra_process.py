"""The bus of one process, beside real DDS and a real executor."""

import time

import numpy as np
from std_srvs.srv import Trigger

from robot_dancer.audio import AudioBlock
from robot_dancer.routes import AUDIO
from robot_dancer.settings import Settings
from robot_dancer_nodes.support.graph import graph
from tests.support.system import PATIENCE


def block(time):
    return AudioBlock(float(time), 8000, np.zeros(8, np.float32))


def hosts(running, *names):
    """Start nodes that do nothing of their own with `audio`."""
    for name in names:
        running.start(name, Settings())
    return [running.parts[name].host for name in names]


def test_nothing_is_lost_doubled_or_reordered_when_a_subscriber_joins_from_outside(probe):
    with graph() as running:
        source, near, far = hosts(running, "audio_common", "kinect_markers", "rviz_publisher")
        far.codec.origin -= 10
        sent, heard, heard_on_another_clock = [], [], []
        near.listen(AUDIO, heard.append)
        far.listen(AUDIO, heard_on_another_clock.append)

        def has_joined():
            return len(probe.heard["audio"]) >= 5

        def send():
            if len(sent) == 5:
                probe.listen("audio")
            if not has_joined():
                sent.append(block(len(sent)))
                source.give(sent[-1])

        def done():
            assert time.monotonic() < deadline
            probe.pause(0.01)
            return has_joined() and len(heard) == len(heard_on_another_clock) == len(sent)

        deadline = time.monotonic() + PATIENCE
        source.every(0.01, send)
        running.run(done)
    assert (heard[0] is sent[0], heard[-1] is sent[-1]) == (True, False)
    assert [each.time for each in heard] == list(range(len(sent)))
    assert [each.time - 10 for each in heard_on_another_clock] == list(range(len(sent)))


def test_a_call_that_was_due_when_its_node_left_does_nothing():
    with graph() as running:
        (source,) = hosts(running, "audio_common")
        calls = []
        timer = source.guarded(lambda: calls.append(1) or block(0))
        timer()
        running.stop("audio_common")
        timer()
    assert calls == [1]


def test_a_stop_from_outside_does_not_wait_for_a_backlog(probe):
    with graph() as running:
        source, robot = hosts(running, "audio_common", "kinect_markers")
        heard, heard_at_the_stop = [], []
        robot.serve("stop", lambda: heard_at_the_stop.append(len(heard)))
        client = probe.node.create_client(Trigger, "stop")
        probe.wait(client.service_is_ready, "the service")

        def take_slowly(event):
            heard.append(event)
            if len(heard) == 3:
                client.call_async(Trigger.Request())
            time.sleep(0.03)

        robot.listen(AUDIO, take_slowly)
        for _ in range(200):  # each would take a turn at the backlog, if timers were allowed to
            source.every(0.05, lambda: None)
        source.give([block(number) for number in range(400)])
        running.run(lambda: heard_at_the_stop or len(heard) == 400)
    assert heard_at_the_stop[0] < 100
