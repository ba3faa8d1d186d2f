"""The two ways between Gazebo and ROS. `GazeboSink` calls the same methods on either."""

from robot_dancer.sinks.gazebo_bridges.outside import OutsideBridge as OutsideBridge
from robot_dancer.sinks.gazebo_bridges.own import OwnBridge as OwnBridge
