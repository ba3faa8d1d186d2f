"""The `robot-dancer` command. Modules here import heavy libraries only inside a command."""

__all__: list[str] = []
