<?xml version="1.0"?>
<package format="3">
  <name>robot_dancer_bringup</name>
  <version>0.1.0</version>
  <description>Robot Dancer's launch files, parameters, moves and NAO model</description>
  <maintainer email="maintainers@robot-dancer.invalid">Robot Dancer maintainers</maintainer>
  <license>Apache-2.0</license>

  <buildtool_depend>ament_cmake</buildtool_depend>
  <exec_depend>ament_index_python</exec_depend>
  <exec_depend>coreutils</exec_depend>
  <exec_depend>g++</exec_depend>
  <exec_depend>gz_sim_vendor</exec_depend>
  <exec_depend>gz_tools_vendor</exec_depend>
  <exec_depend>launch</exec_depend>
  <exec_depend>launch_ros</exec_depend>
  <exec_depend>python3-yaml</exec_depend>
  <exec_depend>robot_dancer</exec_depend>
  <exec_depend>robot_dancer_nodes</exec_depend>
  <exec_depend>ros2launch</exec_depend>
  <exec_depend>rviz2</exec_depend>
  <exec_depend>util-linux</exec_depend>

  <export>
    <build_type>ament_cmake</build_type>
  </export>
</package>
