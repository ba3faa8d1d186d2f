"""What `demo` adds to the graph: sources chosen on the page, and the show without ROS."""

__all__: list[str] = []
