"""The listeners and performers as parts of a live show, with what each reports there."""

__all__: list[str] = []
