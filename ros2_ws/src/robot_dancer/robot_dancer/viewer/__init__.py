"""The page that shows the robot, its partner and what it hears."""

__all__: list[str] = []
