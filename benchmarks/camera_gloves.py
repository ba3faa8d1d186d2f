"""Wrists against gloves, in a video of a dancer with a red left glove and a yellow right one."""

import argparse
from contextlib import closing
from pathlib import Path

import numpy as np
from PIL import Image
from scipy import ndimage

from robot_dancer.arrays import Floats
from robot_dancer.devices.camera import PoseEstimator
from robot_dancer.devices.camera.video import VideoFile
from robot_dancer.settings import CameraSettings
from robot_dancer.skeleton.landmarks import WRIST

LEAST_SHARE = 0.95
LEAST_GLOVE_PIXELS = 30
APART = 0.08  # of the picture's height, which is two hands' lengths
FLOOR = 0.88  # of the picture's height; her socks are yellow too


def _gloves(picture: Image.Image) -> Floats:
    """Return the centres [2, 2] of the largest red patch and the largest yellow one, or NaN."""
    red, green, blue = np.asarray(picture, float)[: int(FLOOR * picture.height)].transpose(2, 0, 1)
    masks = (
        (red > 70) & (green < 0.3 * red) & (blue < 0.6 * red),
        (green > 90) & (green > 0.85 * red) & (blue < 0.8 * green),
    )
    centres = np.full((2, 2), np.nan)
    for centre, mask in zip(centres, masks, strict=True):
        patches, _ = ndimage.label(mask)
        sizes = np.bincount(patches[mask], minlength=1)
        if sizes.max() >= LEAST_GLOVE_PIXELS:
            centre[:] = np.argwhere(patches == sizes.argmax()).mean(axis=0)[::-1]
    return centres


def main() -> None:
    """Print the shares, and exit with 1 if one is short. An unseen wrist counts as wrong."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("video", type=Path)
    settings = CameraSettings()
    estimator, bodies, distances = PoseEstimator(settings), [], []
    with closing(VideoFile(parser.parse_args().video)) as video:
        for shot in video.shots():
            frame = estimator.process(picture := shot.picture(), shot.time)
            bodies.append(frame is not None)
            gloves = _gloves(picture)
            if np.linalg.norm(gloves[0] - gloves[1]) > APART * picture.height:
                # The skeleton itself is judged, by projecting it back into the picture.
                wrists = frame.positions[WRIST] if frame else np.full((2, 3), np.nan)
                focal = max(picture.size) / 2 / np.tan(np.radians(settings.field_of_view / 2))
                pixels = np.divide(picture.size, 2) + wrists[:, :2] / wrists[:, 2:] * (
                    -focal,
                    focal,
                )
                distances.append(np.linalg.norm(pixels[:, None] - gloves, axis=2))
    table = np.array(distances)
    right = table[:, (0, 1), (0, 1)] < table[:, (0, 1), (1, 0)]
    print(f"A body in {np.mean(bodies):.1%} of {len(bodies)} pictures")
    print(
        f"In the {len(right)} with the gloves apart, nearer to its own glove: the left wrist in "
        f"{right[:, 0].mean():.1%}, the right in {right[:, 1].mean():.1%}, "
        f"both in {right.all(axis=1).mean():.1%}"
    )
    raise SystemExit(bool(min(np.mean(bodies), right.all(axis=1).mean()) < LEAST_SHARE))


if __name__ == "__main__":
    main()
