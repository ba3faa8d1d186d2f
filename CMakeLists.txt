# The build behind `pip install`. In a native ROS 2 install, run colcon in ros2_ws instead.
cmake_minimum_required(VERSION 3.20)
project(robot_dancer NONE)

install(DIRECTORY config urdf DESTINATION share/robot_dancer_bringup)

if(SKBUILD_STATE STREQUAL "editable")
  set(packages "${CMAKE_SOURCE_DIR}/ros2_ws/src")
  file(WRITE "${CMAKE_BINARY_DIR}/robot_dancer.pth"
    "${packages}/robot_dancer\n${packages}/robot_dancer_nodes\n")
  install(FILES "${CMAKE_BINARY_DIR}/robot_dancer.pth" DESTINATION "${SKBUILD_PLATLIB_DIR}")
endif()

find_package(Python3 REQUIRED COMPONENTS Interpreter)
execute_process(
  COMMAND "${Python3_EXECUTABLE}" -c
    "import ament_package, pathlib; print(pathlib.Path(ament_package.__file__).parents[4])"
  OUTPUT_VARIABLE ros_prefix OUTPUT_STRIP_TRAILING_WHITESPACE
  RESULT_VARIABLE ros_is_missing ERROR_QUIET)
if(NOT ros_is_missing)
  execute_process(COMMAND "${Python3_EXECUTABLE}" "${CMAKE_SOURCE_DIR}/tools/compiler.py"
    RESULT_VARIABLE ros_is_missing)
endif()
if(ros_is_missing)
  install(DIRECTORY ros2_ws/src/robot_dancer_msgs/msg DESTINATION share/robot_dancer_msgs)
  message(STATUS "No ROS 2 wheels, or nothing to compile our messages with: installing without ROS")
  return()
endif()

enable_language(C CXX)
list(PREPEND CMAKE_PREFIX_PATH "${ros_prefix}")
set(ENV{AMENT_PREFIX_PATH} "${ros_prefix}")
set(BUILD_TESTING OFF CACHE BOOL "" FORCE)

include(cmake/ros_wheels.cmake)
add_subdirectory(ros2_ws/src/robot_dancer_msgs)
# No wheel has these standard types, which the nodes share with RViz and with audio_capture.
add_subdirectory(cmake/interfaces/tf2_msgs)
add_subdirectory(cmake/interfaces/audio_common_msgs)
