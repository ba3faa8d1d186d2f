"""The human dancer's joints, and what their motion says about the beat."""

from robot_dancer.skeleton.frame import SkeletonFrame
from robot_dancer.skeleton.take import Take

__all__ = ["SkeletonFrame", "Take"]
