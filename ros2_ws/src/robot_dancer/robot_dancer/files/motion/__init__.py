"""Skeletons, moves, performances and the robot's description."""
