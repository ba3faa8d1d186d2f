"""What the launch files share.

`ros2` runs on the system's Python, which has none of Robot Dancer's dependencies. So this imports
only the standard library, YAML, ROS's own packages and the routing table.
"""
