"""The transport within a process keeps ROS's rules."""

import time

from hypothesis import given
from hypothesis import strategies as st

from robot_dancer.messages.codec import Codec
from robot_dancer.runtime.bus import Bus, Outlet, Subscriber


def join(bus, topic, take, depth=10, *, urgent=False):
    codec = Codec(None)
    bus.subscribe(topic, Subscriber(codec, depth, take, urgent=urgent))
    return codec


def outlet(bus, topic, *, latches=False):
    return Outlet(bus, topic, Codec(None), latches=latches)


def drain(bus):
    bus.take_turn()
    while bus.is_behind:
        bus.take_turn()


@given(
    st.lists(st.integers(0, 2), max_size=40), st.lists(st.integers(1, 6), min_size=3, max_size=3)
)
def test_each_subscriber_keeps_the_newest_of_its_depth_and_all_are_served_in_order(topics, depths):
    bus, heard = Bus(), []
    outlets = [outlet(bus, str(topic)) for topic in range(3)]
    for topic, depth in enumerate(depths):
        join(bus, str(topic), heard.append, depth)
    for number, topic in enumerate(topics):
        outlets[topic].publish(number)
    drain(bus)
    assert heard == [
        number
        for number, topic in enumerate(topics)
        if topics[number:].count(topic) <= depths[topic]
    ]


def test_a_shallow_queue_costs_a_deep_one_on_the_same_topic_nothing():
    bus, shallow, deep = Bus(), [], []
    join(bus, "beat", shallow.append, 1)
    join(bus, "beat", deep.append, 5)
    beats = outlet(bus, "beat")
    for number in range(5):
        beats.publish(number)
    drain(bus)
    assert (shallow, deep) == ([4], [0, 1, 2, 3, 4])


def test_the_robot_is_served_before_a_backlog_and_even_between_its_turns():
    bus, heard = Bus(), []
    join(bus, "audio", lambda message: (heard.append(message), time.sleep(0.03)))
    join(bus, "moves", heard.append, urgent=True)
    audio, moves = outlet(bus, "audio"), outlet(bus, "moves")
    for number in range(3):
        audio.publish(number)
    moves.publish("first")
    bus.take_turn()
    assert (heard[0], bus.is_behind) == ("first", True)
    heard.clear()
    moves.publish("second")
    bus.after_callback()
    assert heard == ["second"]


def test_a_latched_message_reaches_a_late_subscriber_while_its_publisher_lives():
    bus, early, late = Bus(), [], []
    start = outlet(bus, "song_start", latches=True)
    for stamp in (1, 2):
        start.publish(stamp)
    join(bus, "song_start", early.append)
    bus.forget(start.codec)
    join(bus, "song_start", late.append)
    drain(bus)
    assert (early, late) == ([2], [])


def test_a_node_that_has_left_gets_nothing_more():
    bus, heard = Bus(), []
    codec, beats = join(bus, "beat", heard.append), outlet(bus, "beat")
    beats.publish(1)
    bus.forget(codec)
    beats.publish(2)
    drain(bus)
    assert (heard, beats.subscribers()) == ([], 0)
