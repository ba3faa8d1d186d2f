"""What runs a live show, with or without ROS.

A `Part` is the work of one row of the routing table. Its `Host` gives it a clock, its topics and a
voice on /diagnostics. A `Show` holds the parts of one process, and their `Bus` joins them.
"""

__all__: list[str] = []
