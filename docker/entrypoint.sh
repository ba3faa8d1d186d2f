#!/usr/bin/env bash
set -e
# shellcheck source=/dev/null
source /opt/ros/jazzy/setup.bash
# shellcheck source=/dev/null
source /opt/robot_dancer/ros2_ws/install/setup.bash
exec "$@"
