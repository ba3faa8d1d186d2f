<?xml version="1.0"?>
<package format="3">
  <name>robot_dancer_bringup</name>
  <version>0.1.0</version>
  <description>Robot Dancer's launch files, parameters, moves and NAO model</description>
  <maintainer email="maintainers@robot-dancer.invalid">Robot Dancer maintainers</maintainer>
  <license>Apache-2.0</license>

  <buildtool_depend>ament_cmake</buildtool_depend>
  <exec_depend>launch</exec_depend>
  <exec_depend>launch_ros</exec_depend>
  <exec_depend>robot_dancer_nodes</exec_depend>

  <export>
    <build_type>ament_cmake</build_type>
  </export>
</package>
