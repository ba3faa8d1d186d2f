#!/usr/bin/env bash
# Build ros2_ws with colcon and check the result. The image and CI both run this.
# Usage: build_workspace.sh [CMAKE_ARGUMENT...], with ROS 2 and the Python libraries at hand.
set -eo pipefail
cd "$(dirname "$0")/../ros2_ws"

# Through Python, so that the nodes run on the interpreter that has the libraries.
python3 -m colcon build --merge-install --cmake-args -DBUILD_TESTING=OFF --no-warn-unused-cli "$@"

# shellcheck source=/dev/null
source install/setup.bash
test -f install/share/robot_dancer_bringup/launch/nao.launch.py
test -f install/share/robot_dancer_bringup/launch/robot_dancer_launch/plan.py
test -x install/lib/robot_dancer_nodes/beat_tracker
test -x install/lib/robot_dancer_nodes/container

# This also compiles the kernels, so that the first real run starts at once.
export ROS_AUTOMATIC_DISCOVERY_RANGE=LOCALHOST
install/bin/robot-dancer demo --headless --seconds 3
install/bin/robot-dancer demo --headless --seconds 1 --method paper --mode mix --sing melody
if command -v gz >/dev/null; then
  install/bin/robot-dancer run --audio built-in --robot gazebo --no-gui --seconds 1
fi
