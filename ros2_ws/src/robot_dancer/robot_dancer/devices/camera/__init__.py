"""A dancer's skeleton from a webcam or a video. It needs the `camera` extra."""

from robot_dancer.devices.camera.capture import Camera
from robot_dancer.devices.camera.estimator import PoseEstimator

__all__ = ["Camera", "PoseEstimator"]
