"""Every parameter, declared once: one class for each node.

The ROS descriptors, the checks and config/params.yaml are all derived from these.
"""

import dataclasses
from dataclasses import dataclass, field
from typing import Any

from robot_dancer.errors import RobotDancerError, nearest_name
from robot_dancer.section import Section, setting

__all__ = [
    "AudioFileSettings",
    "AudioTempoSettings",
    "BagPlayerSettings",
    "BeatTrackerSettings",
    "ChordClassifierSettings",
    "ChoreographerSettings",
    "GazeboRelaySettings",
    "KinectMarkersSettings",
    "KinectSettings",
    "MicrophoneSettings",
    "NaoMicrophonesSettings",
    "NaoSettings",
    "PitchTrackerSettings",
    "RecorderSettings",
    "Settings",
    "SimulatorSettings",
    "SingerSettings",
    "SkeletonFileSettings",
    "ViewerSettings",
    "VisualTempoSettings",
]

BEAT_METHODS = ("default", "paper")
CHORD_METHODS = ("default", "vmf", "sumi")
DANCE_MODES = ("moves", "mirror", "mix")
PITCH_METHODS = ("default", "nmf", "lha", "oc-lha")


@dataclass(frozen=True, kw_only=True)
class AudioFileSettings(Section):
    """Plays a sound file as if a microphone heard it."""

    path: str = setting("", "The sound file; empty for the built-in song")
    play: bool = setting(False, "Also play it on the default sound device")
    subscribers: int = setting(1, "Wait for this many subscribers before starting", (0, 100))
    rate: float = setting(1.0, "Speed relative to real time; stamps are unchanged", (0.1, 100))
    seconds: float = setting(0.0, "Stop after this long; 0 plays it all", (0, 1_000_000))
    linger: float = setting(0.5, "Seconds to wait after the sound, as for the bow", (0, 60))


@dataclass(frozen=True, kw_only=True)
class SkeletonFileSettings(Section):
    """Plays a BVH or npz file as if a Kinect saw it."""

    path: str = setting("", "The skeleton file; empty for the built-in dancer")
    follow_audio: bool = setting(True, "Start when audio_file does, not at once")
    rate: float = setting(1.0, "Speed relative to real time; stamps are unchanged", (0.1, 100))


@dataclass(frozen=True, kw_only=True)
class MicrophoneSettings(Section):
    """Captures sound."""

    device: str = setting("", "Part of the device's name; empty for the default")
    sample_rate: int = setting(0, "In Hz; 0 for the device's own", (0, 768_000))
    channels: int = setting(0, "0 for all of them", (0, 64))
    latency: float = setting(0.0, "Seconds from a sound to its arrival; doctor measures it", (0, 1))


@dataclass(frozen=True, kw_only=True)
class _NaoAddress(Section):
    url: str = setting("", "tcp://HOST:9559, or tcps://HOST:9503 for NAOqi 2.9")
    user: str = setting("nao", "The login name for NAOqi 2.9")
    password_file: str = setting("", "A file that holds the password; empty to use NAO_PASSWORD")


@dataclass(frozen=True, kw_only=True)
class NaoMicrophonesSettings(_NaoAddress):
    """Captures sound with NAO's front microphone."""

    latency: float = setting(0.0, "Seconds from the end of a buffer to its arrival", (0, 1))


@dataclass(frozen=True, kw_only=True)
class KinectSettings(Section):
    """Tracks a dancer with an Azure Kinect."""

    device: int = setting(0, "Which camera", (0, 16))
    recording: str = setting("", "An MKV file to play in place of the camera")
    follow_audio: bool = setting(True, "Start a recording when audio_file does, not at once")
    library: str = setting("libk4abt.so", "The Body Tracking SDK's library, by name or path")
    mode: str = setting("cuda", "Where tracking runs", choices=("gpu", "cpu", "cuda", "tensorrt"))
    latency: float = setting(0.0, "Seconds from an exposure to its arrival over USB", (0, 1))


@dataclass(frozen=True, kw_only=True)
class KinectMarkersSettings(Section):
    """Takes skeletons from the Azure Kinect ROS driver."""

    latency: float = setting(0.0, "Seconds by which the driver's stamps are late", (0, 1))


@dataclass(frozen=True, kw_only=True)
class BagPlayerSettings(Section):
    """Plays a bag's sound and skeletons, with their own stamps."""

    path: str = setting("", "A bag folder, or a .mcap or .db3 file")
    rate: float = setting(1.0, "Speed relative to real time, if the graph keeps up", (0.1, 1000))
    loops: int = setting(1, "How many times to play it", (1, 1_000_000))
    subscribers: int = setting(1, "Wait for this many subscribers before starting", (0, 100))
    publish_clock: bool = setting(False, "Publish the bag's time on /clock")


@dataclass(frozen=True, kw_only=True)
class OwnSoundSettings(Section):
    """What the nodes that the robot could fool by its own sound share."""

    own_sound: str = setting(
        "auto",
        "The robot's own voice and gears; auto discounts them if the sound is live",
        choices=("auto", "discount", "absent"),
    )


@dataclass(frozen=True, kw_only=True)
class AudioTempoSettings(OwnSoundSettings):
    """Turns sound into beat and tempo likelihoods."""

    method: str = setting("default", "Must match beat_tracker's", choices=BEAT_METHODS)
    model: str = setting("", "A beat network file; empty for the one that ships")
    longest_block: float = setting(
        0.04, "Seconds in the source's longest block, which count against the lead", (0, 1)
    )


@dataclass(frozen=True, kw_only=True)
class VisualTempoSettings(Section):
    """Turns skeletons into tempo likelihoods and motion cues."""

    method: str = setting("default", "Must match beat_tracker's", choices=BEAT_METHODS)
    frames_per_message: int = setting(3, "Frames, at 30 Hz, between two messages", (1, 30))


@dataclass(frozen=True, kw_only=True)
class BeatTrackerSettings(Section):
    """Follows the beat and announces each one ahead."""

    method: str = setting("default", "Must match both tempo nodes'", choices=BEAT_METHODS)
    lead: float = setting(0.25, "Seconds by which a beat is announced before it falls", (0, 2))
    seed: int = setting(0, "Fixes the particle filter's random numbers", (0, 2**31 - 1))
    particles: int = setting(1000, "Particles in the filter", (50, 100_000))
    use_onsets: bool = setting(True, "Weigh by the audio onset likelihood")
    use_audio_tempo: bool = setting(True, "Weigh by the audio tempo likelihood")
    use_visual_tempo: bool = setting(True, "Weigh by what the dancer does")
    vision_delay: float = setting(
        0.3, "A decision uses skeletons stamped at least this many seconds before it", (0, 5)
    )
    vision_patience: float = setting(
        0.05, "Seconds for which sound is held back when skeletons are overdue", (0, 60)
    )
    silence_level: float = setting(-75.0, "No beats below this level, in dBFS", (-119, 0))
    music_threshold: float = setting(
        2.2, "Default only: log odds of music that start beats; -10 never waits", (-10, 6)
    )
    tempo_noise: float = setting(1.0, "Paper only: sigma_phi, in BPM a beat", (0, 30))
    time_noise: float = setting(0.02, "Paper only: sigma_theta, in seconds a beat", (0, 0.2))
    visual_floor: float = setting(0.2, "Paper only: epsilon, where S peaks at 1", (0, 100))
    scattered_share: float = setting(0.005, "Paper only: L'/L, particles drawn anew", (0, 1))


@dataclass(frozen=True, kw_only=True)
class PitchTrackerSettings(Section):
    """Hears which pitches are sounding. The papers' methods run on whole files only."""

    model: str = setting("", "A pitch network file; empty for the one that ships")
    threshold: float = setting(0.35, "The salience at which a key sounds", (0.01, 0.99))
    paper_threshold: float = setting(
        0.0, "Papers only: dB from the file's strongest pitch; 0 for the method's own", (-80, 0)
    )
    iterations: int = setting(0, "Papers only: 0 for the method's own", (0, 100_000))
    seed: int = setting(0, "Papers only: fixes a random start", (0, 2**31 - 1))
    nmf_constraint: str = setting(
        "smooth", "smooth is also harmonic", choices=("smooth", "harmonic", "none")
    )
    nmf_beta: float = setting(0.5, "The divergence's beta", (0, 2))
    nmf_scale: str = setting(
        "erb", "The scale on which bands are spaced", choices=("erb", "octave", "partial")
    )
    nmf_window: str = setting(
        "gammatone", "A band's shape", choices=("gammatone", "hann", "triangular", "rectangular")
    )
    nmf_order: int = setting(4, "The gammatone's order", (1, 20))
    nmf_bands: int = setting(6, "K_max, the most bands for a pitch", (1, 40))
    nmf_span: float = setting(0.0, "B_max, in the scale's unit; 0 for the paper's best", (0, 100))
    lha_init: str = setting("linear", "How LHA starts", choices=("linear", "exp", "random"))
    corpus: str = setting("", "An overtone corpus for oc-lha; empty for the one that ships")


@dataclass(frozen=True, kw_only=True)
class ChordClassifierSettings(OwnSoundSettings):
    """Names the chord and the key, and predicts the next chord."""

    method: str = setting("default", "sumi is for whole files only", choices=CHORD_METHODS)
    model: str = setting("", "A model file; empty for the one that ships")
    use_bass: bool = setting(True, "sumi only: weigh by the bass distribution")
    use_bigrams: bool = setting(True, "sumi only: weigh by the key's chord bigrams")
    frame_weight: float = setting(
        0.125, "sumi only: what a frame counts against the bigrams; the paper has 1", (0.01, 1)
    )


@dataclass(frozen=True, kw_only=True)
class ChoreographerSettings(OwnSoundSettings):
    """Plans a trajectory whose key poses land on the beats."""

    moves: str = setting("", "A move file; empty for config/moves.yaml")
    size: float = setting(1.0, "Scales every move toward standing still", (0, 1))
    speed_share: float = setting(0.85, "How much of each joint's top speed to use", (0.1, 1))
    reaction: float = setting(0.04, "Seconds before a new plan departs from the old", (0, 1))
    mode: str = setting(
        "moves", "The chord's move, the partner's, or each in turn", choices=DANCE_MODES
    )
    confidence: float = setting(0.38, "Only nod while a beat's confidence is lower", (0, 1))
    hold: float = setting(2.0, "Seconds for which a break is held", (0, 10))
    bow: bool = setting(True, "Bow when a song has ended")
    partner_delay: float = setting(
        0.3, "A plan uses skeletons stamped at least this many seconds before it", (0, 5)
    )


@dataclass(frozen=True, kw_only=True)
class SingerSettings(Section):
    """Sings along."""

    line: str = setting("root", "What to sing", choices=("root", "harmony", "melody"))
    lyrics: str = setting("", "A text file of kana or romaji; empty to sing the notes' names")
    speaker: bool = setting(False, "Without a port, sing in the built-in voice on the speakers")
    port: str = setting("", "Part of a MIDI port's name; empty to publish notes only")
    voice: str = setting(
        "auto", "auto is evy1 if the port's name says so", choices=("auto", "evy1", "gm")
    )
    lowest_note: int = setting(57, "Bottom of the range sung, as a MIDI note", (24, 96))
    velocity: int = setting(100, "MIDI velocity", (1, 127))
    legato: float = setting(0.85, "The share of a beat that a note lasts", (0.1, 1))
    latency: float = setting(0.0, "Seconds by which MIDI is sent early", (0, 1))


@dataclass(frozen=True, kw_only=True)
class SimulatorSettings(Section):
    """Runs the NAO in MuJoCo."""

    latency: float = setting(0.0, "Seconds by which trajectories are played early", (0, 1))
    publish_rate: float = setting(50.0, "Joint states a second", (1, 250))


@dataclass(frozen=True, kw_only=True)
class NaoSettings(_NaoAddress):
    """Drives a real NAO."""

    latency: float = setting(
        0.0, "Seconds by which moves are sent early; doctor measures it", (0, 0.5)
    )
    least_battery: float = setting(15.0, "Rest below this charge, in percent", (0, 100))
    eyes: bool = setting(True, "Show the beat and the chord in the eyes")
    rest_on_exit: bool = setting(True, "Crouch and turn the motors off at the end")


@dataclass(frozen=True, kw_only=True)
class GazeboRelaySettings(Section):
    """Passes trajectories, through the safety gate, to Gazebo."""

    latency: float = setting(0.015, "Seconds by which trajectories are sent early", (0, 0.5))


@dataclass(frozen=True, kw_only=True)
class ViewerSettings(Section):
    """Serves the 3D page on 127.0.0.1."""

    port: int = setting(8080, "The first TCP port to try", (1024, 65_000))


@dataclass(frozen=True, kw_only=True)
class RecorderSettings(Section):
    """Stores every topic in a bag."""

    path: str = setting("", "A new bag folder, or a .mcap file")


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The whole graph's settings, by node name."""

    audio_file: AudioFileSettings = field(default_factory=AudioFileSettings)
    skeleton_file: SkeletonFileSettings = field(default_factory=SkeletonFileSettings)
    microphone: MicrophoneSettings = field(default_factory=MicrophoneSettings)
    nao_microphones: NaoMicrophonesSettings = field(default_factory=NaoMicrophonesSettings)
    kinect: KinectSettings = field(default_factory=KinectSettings)
    kinect_markers: KinectMarkersSettings = field(default_factory=KinectMarkersSettings)
    bag_player: BagPlayerSettings = field(default_factory=BagPlayerSettings)
    audio_tempo: AudioTempoSettings = field(default_factory=AudioTempoSettings)
    visual_tempo: VisualTempoSettings = field(default_factory=VisualTempoSettings)
    beat_tracker: BeatTrackerSettings = field(default_factory=BeatTrackerSettings)
    pitch_tracker: PitchTrackerSettings = field(default_factory=PitchTrackerSettings)
    chord_classifier: ChordClassifierSettings = field(default_factory=ChordClassifierSettings)
    choreographer: ChoreographerSettings = field(default_factory=ChoreographerSettings)
    singer: SingerSettings = field(default_factory=SingerSettings)
    simulator: SimulatorSettings = field(default_factory=SimulatorSettings)
    nao: NaoSettings = field(default_factory=NaoSettings)
    gazebo_relay: GazeboRelaySettings = field(default_factory=GazeboRelaySettings)
    viewer: ViewerSettings = field(default_factory=ViewerSettings)
    recorder: RecorderSettings = field(default_factory=RecorderSettings)

    def sections(self) -> dict[str, Section]:
        """Return each node's settings, by its name."""
        return {entry.name: getattr(self, entry.name) for entry in dataclasses.fields(self)}

    def changed(self, node: str, /, **values: object) -> "Settings":
        """Return a copy with some of one node's settings changed; None changes nothing."""
        sections = self.sections()
        if node not in sections:
            raise RobotDancerError(f"there is no node '{node}'; {nearest_name(node, sections)}")
        known = sections[node].parameters()
        for name in values.keys() - known:
            raise RobotDancerError(f"{node} has no parameter '{name}'; {nearest_name(name, known)}")
        given: dict[str, Any] = {name: value for name, value in values.items() if value is not None}
        change: dict[str, Any] = {node: dataclasses.replace(sections[node], **given)}
        return dataclasses.replace(self, **change)

    def hearing_itself(self) -> "Settings":
        """Return a copy in which each node left on auto discounts the robot's own sound."""
        settings = self
        for node, section in self.sections().items():
            if isinstance(section, OwnSoundSettings) and section.own_sound == "auto":
                settings = settings.changed(node, own_sound="discount")
        return settings

    def with_performance(self, mode: str | None, line: str | None, lyrics: object) -> "Settings":
        """Return a copy with this way of dancing, line to sing and lyrics file, where given."""
        settings = self.changed("choreographer", mode=mode)
        return settings.changed("singer", line=line, lyrics=str(lyrics) if lyrics else None)

    def with_beat_method(self, method: str | None) -> "Settings":
        """Return a copy in which the three nodes that must agree use this method."""
        settings = self
        for node in ("audio_tempo", "visual_tempo", "beat_tracker"):
            settings = settings.changed(node, method=method)
        return settings
