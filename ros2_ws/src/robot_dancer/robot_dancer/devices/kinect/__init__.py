"""An Azure Kinect, with the Body Tracking SDK."""

from robot_dancer.devices.kinect.capture import Kinect

__all__ = ["Kinect"]
