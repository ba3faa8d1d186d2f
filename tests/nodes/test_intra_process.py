import time

import numpy as np

from robot_dancer.audio import AudioBlock
from robot_dancer.settings import Settings
from robot_dancer_nodes.support.executor import graph
from robot_dancer_nodes.support.node import DancerNode
from tests.support.system import PATIENCE


def test_nothing_is_lost_doubled_or_reordered_when_a_subscriber_joins_from_outside(probe):
    with graph() as running:
        source, near, far = (
            running.add(DancerNode(name, Settings()))
            for name in ("microphone", "audio_tempo", "pitch_tracker")
        )
        source.codec.origin, far.codec.origin = 1000, 990
        sent, heard, heard_on_another_clock = [], [], []
        near.listen("audio", heard.append)
        far.listen("audio", heard_on_another_clock.append)

        def send():
            sent.append(AudioBlock(float(len(sent)), 8000, np.zeros(8, np.float32)))
            source.emit(sent[-1:])
            if len(sent) == 5:
                probe.listen("audio")

        def done():
            assert time.monotonic() < deadline
            probe.pause(0.01)
            if len(probe.heard["audio"]) >= 5:
                timer.cancel()
            return timer.is_canceled() and len(heard) == len(heard_on_another_clock) == len(sent)

        deadline = time.monotonic() + PATIENCE
        timer = source.every(0.01, send)
        running.spin(done)
    assert (heard[0] is sent[0], heard[-1] is sent[-1]) == (True, False)
    assert [block.time for block in heard] == list(range(len(sent)))
    assert [block.time - 10 for block in heard_on_another_clock] == list(range(len(sent)))
