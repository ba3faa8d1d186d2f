<?xml version="1.0"?>
<package format="3">
  <name>robot_dancer</name>
  <version>0.1.0</version>
  <description>Robot Dancer's library and command line; needs no ROS</description>
  <maintainer email="maintainers@robot-dancer.invalid">Robot Dancer maintainers</maintainer>
  <license>Apache-2.0</license>

  <export>
    <build_type>ament_python</build_type>
  </export>
</package>
