"""Real and simulated hardware. Importing this opens nothing; import each driver by its module."""

__all__: list[str] = []
