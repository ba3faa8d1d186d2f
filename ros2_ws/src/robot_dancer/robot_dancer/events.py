"""The events that listeners and performers give, and the topic that carries each."""

from robot_dancer.audio import AudioBlock
from robot_dancer.beat import AudioFeatures, Beat, VisualFeatures
from robot_dancer.harmony import Chord
from robot_dancer.pitch import Pitches
from robot_dancer.robot import Trajectory
from robot_dancer.skeleton import SkeletonFrame
from robot_dancer.song import Note

EVENT_TOPICS = {
    AudioBlock: "audio",
    SkeletonFrame: "skeleton",
    AudioFeatures: "audio_features",
    VisualFeatures: "visual_features",
    Beat: "beat",
    Pitches: "pitches",
    Chord: "chord",
    Note: "note",
    Trajectory: "joint_trajectory",
}

Event = (
    AudioBlock
    | SkeletonFrame
    | AudioFeatures
    | VisualFeatures
    | Beat
    | Pitches
    | Chord
    | Note
    | Trajectory
)
