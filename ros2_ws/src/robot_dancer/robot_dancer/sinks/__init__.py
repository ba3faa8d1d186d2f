"""The parts that act on a live show: robots, the page and the recorder. The table names each."""

__all__: list[str] = []
