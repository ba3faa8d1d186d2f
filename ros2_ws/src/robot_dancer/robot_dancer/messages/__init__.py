"""ROS 2 messages to and from our events, and bags. None of it needs ROS."""

__all__: list[str] = []
