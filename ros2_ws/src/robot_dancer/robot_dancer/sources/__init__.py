"""The parts that give a live show its sound and its skeletons. The routing table names each."""

__all__: list[str] = []
