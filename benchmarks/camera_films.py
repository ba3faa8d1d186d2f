"""Render motion takes as films, and see what is left of the body and the beat through a camera."""

import argparse
import tempfile
from collections import defaultdict
from contextlib import closing
from pathlib import Path

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.chain import track_beats
from robot_dancer.devices.camera.takes import VideoDancer
from robot_dancer.evaluation import score_beats
from robot_dancer.files import AudioFile, read_beats, read_skeleton
from robot_dancer.settings import CameraSettings, Settings
from robot_dancer.skeleton import SkeletonFrame, Take
from robot_dancer.skeleton.landmarks import ELBOW, HIP, SHOULDER, WRIST, landmarks_of
from tests.support.filmed_dancer import RED, photograph, write_film

LIMBS = slice(0, 12)
NEAR = 0.1  # m


def _through_the_camera(take: Take, saved: Path) -> list[SkeletonFrame]:
    if not saved.exists():
        poses = landmarks_of(take.joints, take.positions)
        with tempfile.TemporaryDirectory() as folder:
            pictures = (photograph([(pose, RED)]) for pose in poses)
            film = write_film(Path(folder, "film.mp4"), pictures, take.times)
            with closing(VideoDancer(film, CameraSettings())) as dancer:
                dancer.write_take(saved)
    with np.load(saved) as arrays:
        joints = tuple(arrays["joints"].tolist())
        rows = zip(arrays["times"], arrays["positions"], arrays["confidences"], strict=True)
        return [SkeletonFrame(time, joints, points, sure) for time, points, sure in rows]


def _elbow_degrees(poses: Floats) -> Floats:
    upper, fore = poses[:, ELBOW] - poses[:, SHOULDER], poses[:, WRIST] - poses[:, ELBOW]
    sines, cosines = np.linalg.norm(np.cross(upper, fore), axis=-1), (upper * fore).sum(axis=-1)
    return np.asarray(np.degrees(np.arctan2(sines, cosines)))


def _print_body(truth: Floats, found: Floats, confidences: Floats) -> None:
    true_hips, hips = (poses[:, HIP].mean(axis=1, keepdims=True) for poses in (truth, found))
    errors = np.linalg.norm((found - hips) - (truth - true_hips), axis=-1)[:, LIMBS]
    rises = np.diff([true_hips[:, 0, 1], hips[:, 0, 1]])
    rises = rises[:, (abs(rises) < NEAR).all(axis=0)]  # not from one film to the next
    print(
        f"A body in {confidences.any(axis=1).mean():.1%} of {len(found)} pictures. "
        f"Joints are {100 * np.nanmean(errors):.1f} cm off, from the hips, and elbows "
        f"{np.nanmean(abs(_elbow_degrees(found) - _elbow_degrees(truth))):.0f} degrees. "
        f"The hips' rise from picture to picture correlates by {np.corrcoef(rises)[0, 1]:.2f}"
    )
    for low in (0, 0.25, 0.5, 0.75):
        chosen = errors[(confidences[:, LIMBS] > low) & (confidences[:, LIMBS] <= low + 0.25)]
        print(
            f"Confidence {low} to {low + 0.25}: {len(chosen)} joints, "
            f"a median of {100 * np.nanmedian(chosen):.1f} cm off"
        )


def _f_measure(sound: Path, truth: Path, frames: list[SkeletonFrame], seeds: int) -> float:
    with AudioFile(sound) as file:
        blocks, scores = list(file.blocks(1.0)), []
    for seed in range(seeds):
        beats = track_beats(blocks, frames, Settings().changed("beat_tracker", seed=seed))
        found = np.array([(beat.time, beat.bar_position) for beat in beats]).reshape(-1, 2)
        scores.append(score_beats(read_beats(truth), found)["F 70 ms"])
    return float(np.mean(scores))


def main() -> None:
    """Print the body's errors, then F for each folder of sound."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--skeleton", type=Path, required=True, help="a folder of npz takes")
    parser.add_argument("--truth", type=Path, required=True, help="a folder; files match by stem")
    parser.add_argument("--audio", type=Path, nargs="*", default=[], help="folders of sound")
    parser.add_argument("--every", type=int, default=1, help="take only every Nth clip")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("-o", dest="output", type=Path, required=True, help="keeps what was seen")
    arguments = parser.parse_args()
    bodies, scores = [], defaultdict(list)
    for path in sorted(arguments.skeleton.glob("*.npz"))[arguments.every - 1 :: arguments.every]:
        take = read_skeleton(path)
        seen = _through_the_camera(take, arguments.output / path.name)
        found, sure = (
            np.array([getattr(f, k) for f in seen]) for k in ("positions", "confidences")
        )
        bodies.append((landmarks_of(take.joints, take.positions), found, sure))
        truth = arguments.truth / f"{path.stem}.beats"
        dancers = [[], list(take.frames()), [frame for frame in seen if frame.confidences.any()]]
        for folder in arguments.audio:
            sound = next(folder.glob(f"{path.stem}.*"))
            scores[folder].append([_f_measure(sound, truth, d, arguments.seeds) for d in dancers])
    _print_body(*map(np.concatenate, zip(*bodies, strict=True)))
    for folder, rows in scores.items():
        (alone, true, camera), gains = np.mean(rows, axis=0), np.array(rows) @ (-1, 0, 1)
        print(
            f"F in {folder.name}, {len(rows)} clips: {alone:.3f} alone, {true:.3f} with the true "
            f"skeleton, {camera:.3f} through the camera, which adds {gains.mean():.3f} "
            f"(standard error {gains.std(ddof=1) / np.sqrt(len(rows)):.3f})"
        )


if __name__ == "__main__":
    main()
