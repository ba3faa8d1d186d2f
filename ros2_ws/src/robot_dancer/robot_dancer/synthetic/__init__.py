"""The built-in song and dancer: input whose right answers are known."""

__all__: list[str] = []
