"""Run a whole show to its end, with the sources that its page asks for."""

__all__: list[str] = []
