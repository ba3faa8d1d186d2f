<?xml version="1.0"?>
<package format="3">
  <name>robot_dancer</name>
  <version>0.1.0</version>
  <description>Robot Dancer's library and command line; needs no ROS</description>
  <maintainer email="maintainers@robot-dancer.invalid">Robot Dancer maintainers</maintainer>
  <license>Apache-2.0</license>

  <!-- The other libraries are missing from Ubuntu 24.04, or too old: see docker/requirements.py. -->
  <exec_depend>libusb-1.0</exec_depend>
  <exec_depend>portaudio19-dev</exec_depend>
  <exec_depend>python3-matplotlib</exec_depend>
  <exec_depend>python3-numpy</exec_depend>
  <exec_depend>python3-pil</exec_depend>
  <exec_depend>python3-pip</exec_depend>
  <exec_depend>python3-rich</exec_depend>
  <exec_depend>python3-scipy</exec_depend>
  <exec_depend>python3-soundfile</exec_depend>
  <exec_depend>python3-venv</exec_depend>
  <exec_depend>python3-yaml</exec_depend>

  <export>
    <build_type>ament_python</build_type>
  </export>
</package>
