cmake_minimum_required(VERSION 3.20)
project(robot_dancer_bringup NONE)

find_package(ament_cmake REQUIRED)
install(DIRECTORY ../../../config ../../../launch ../../../urdf
  DESTINATION share/${PROJECT_NAME} PATTERN __pycache__ EXCLUDE)
ament_package()
