"""Speed and memory, which no test times. See docs/development.md."""
