"""A ROS node of the test's own, and our nodes as separate processes."""

import sys
from collections import defaultdict
from contextlib import ExitStack

import rclpy
from rclpy.executors import SingleThreadedExecutor
from rclpy.signals import SignalHandlerOptions

from robot_dancer.messages.codec import Codec
from robot_dancer_nodes.support.ros_types import make_message, quality_of_service, topic_class
from tests.support.system import process, wait_until


class Probe(ExitStack):
    def __init__(self):
        super().__init__()
        context = rclpy.Context()
        rclpy.init(args=[], context=context, signal_handler_options=SignalHandlerOptions.NO)
        self.callback(context.try_shutdown)
        self.node = rclpy.create_node("probe", context=context)
        self.callback(self.node.destroy_node)
        self._executor = SingleThreadedExecutor(context=context)
        self._executor.add_node(self.node)
        self.callback(self._executor.shutdown)  # it holds the node's entities until then
        self.heard = defaultdict(list)
        self.codec = Codec(make_message)

    def start(self, name, *, env=None, **parameters):
        options = [word for key, value in parameters.items() for word in ("-p", f"{key}:={value}")]
        module = f"robot_dancer_nodes.{name}"
        return self.enter_context(
            process(sys.executable, "-m", module, "--ros-args", *options, env=env)
        )

    def listen(self, *topics):
        for topic in topics:
            kind, quality = topic_class(topic), quality_of_service(topic)
            self.node.create_subscription(kind, topic, self.heard[topic].append, quality)

    def offer(self, topic):
        """Return a publisher, once someone listens to it."""
        kind = topic_class(topic)
        publisher = self.node.create_publisher(kind, topic, quality_of_service(topic))
        self.wait(publisher.get_subscription_count, f"a subscriber to {topic}")
        return publisher

    def call(self, kind, service, **fields):
        client = self.node.create_client(kind, service)
        self.wait(client.service_is_ready, service)
        future = client.call_async(kind.Request(**fields))
        self.wait(future.done, f"an answer from {service}")
        return future.result()

    def now(self):
        return self.codec.seconds(self.node.get_clock().now().to_msg())

    def wait(self, condition, what):
        return wait_until(condition, what, lambda: self._executor.spin_once(0.05))

    def pause(self, seconds):
        end = self.now() + seconds
        self.wait(lambda: self.now() > end, "time to pass")

    def statuses(self, name):
        """Everything that a node has said on /diagnostics so far."""
        return [s for array in self.heard["/diagnostics"] for s in array.status if s.name == name]

    def wait_for_status(self, name, words=""):
        """Wait for a new status that holds the words, and return it."""
        old = len(self.statuses(name))
        return self.wait(
            lambda: next((s for s in self.statuses(name)[old:] if words in s.message), None),
            f"'{words}' from {name}",
        )
