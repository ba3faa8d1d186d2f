"""The human dancer's poses, as the robot's."""
