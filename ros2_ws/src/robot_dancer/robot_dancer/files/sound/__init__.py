"""Sound files and streams."""
