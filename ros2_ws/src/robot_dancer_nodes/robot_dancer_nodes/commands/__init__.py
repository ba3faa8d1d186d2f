"""Commands that this package adds to `robot-dancer`. They import ROS only when they run."""

__all__: list[str] = []
