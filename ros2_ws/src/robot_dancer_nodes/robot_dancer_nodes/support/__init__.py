"""What the nodes share."""

__all__: list[str] = []
