"""Pictures of the robot and its partner on a lit stage."""

from functools import cache

import numpy as np
from PIL import Image, ImageFilter, ImageFont

from robot_dancer.arrays import Floats, Ints
from robot_dancer.jit import vector_kernel
from robot_dancer.pictures.rays import KINDS, Camera, Solids, cast
from robot_dancer.robot import Body
from robot_dancer.robot.body import Shape
from robot_dancer.skeleton import SkeletonFrame
from robot_dancer.skeleton.stick_figure import stick_figure

INK, DIM, ACCENT = (235, 238, 245), (120, 128, 150), (255, 130, 40)

_SUN = np.array([0.45, 0.3, 0.84])
_SUPERSAMPLING = 2
_NIGHT, _SPOTLIGHT = np.array([20.0, 23, 34]), np.array([62.0, 66, 88])
_PARTNER_COLOUR = (0.35, 0.78, 1.0)


@cache
def font(size: int) -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    """Return Pillow's own typeface, so that no system font is needed."""
    return ImageFont.load_default(size)


def _halves(shape: Shape) -> Floats:
    if shape.kind == "box":
        return np.asarray(np.array(shape.size) / 2)
    return np.array([shape.size[0], shape.size[0], shape.size[-1] / len(shape.size)])


def _partner(frame: SkeletonFrame) -> Solids:
    joints, bones = stick_figure(frame)
    along = bones[:, 1] - bones[:, 0]
    lengths = np.linalg.norm(along, axis=1, keepdims=True) + 1e-9
    across = np.cross(along / lengths, (0.5377, 0.8122, 0.2263))
    across /= np.linalg.norm(across, axis=1, keepdims=True) + 1e-9
    rods = np.stack(
        [across, np.cross(along / lengths, across), along / lengths, bones.mean(axis=1)], axis=2
    )
    balls = np.concatenate([np.tile(np.eye(3), (len(joints), 1, 1)), joints[:, :3, None]], axis=2)
    return Solids(
        np.repeat([0, 2], [len(joints), len(bones)]),
        np.vstack(
            [joints[:, 3:] * np.ones(3), np.hstack([np.full((len(bones), 2), 0.008), lengths / 2])]
        ),
        np.concatenate([balls, rods]),
        np.tile(_PARTNER_COLOUR, (len(joints) + len(bones), 1)),
    )


@vector_kernel
def _paint(
    owner: Ints, lit: Floats, colours: Floats, floor: Floats, shade: Ints, under: Ints
) -> Ints:
    """Average the rays of each pixel. `under` gives each pixel's place in the shadow picture."""
    picture = np.empty(floor.shape, np.uint8)
    for row in range(floor.shape[0]):
        for column in range(floor.shape[1]):
            light = 1 - 0.45 * shade[under[row, column]] / 255
            for channel in range(3):
                total = 0.0
                for y in range(_SUPERSAMPLING * row, _SUPERSAMPLING * (row + 1)):
                    for x in range(_SUPERSAMPLING * column, _SUPERSAMPLING * (column + 1)):
                        if owner[y, x] < 0:
                            total += floor[row, column, channel] * light
                        else:
                            total += 255 * colours[owner[y, x], channel] * lit[y, x]
                picture[row, column, channel] = min(255.0, total / _SUPERSAMPLING**2)
    return picture


class Stage:
    """A fixed camera on the robot, which stands to one side if there is room for a partner."""

    def __init__(self, body: Body, width: int, height: int, *, for_two: bool = False) -> None:
        self._links = np.array([n for n, link in enumerate(body.links) for _ in link.visuals])
        shapes = [shape for link in body.links for shape in link.visuals]
        self._robot = Solids(
            np.array([KINDS.index(shape.kind) for shape in shapes]),
            np.array([_halves(shape) for shape in shapes]),
            np.array([np.column_stack([shape.rotation, shape.position]) for shape in shapes]),
            np.array([shape.colour for shape in shapes]),
        )
        middle = np.array([0, -0.26 * for_two, 0.32])
        # From one side, so that a step or a reach forward can be seen.
        eye = np.array([2.0, 0.25, 0.35] if for_two else [1.9, 0.65, 0.4])
        view = Camera.looking(middle + eye, middle, 0.86, width, height)
        scale = _SUPERSAMPLING
        self._camera = view._replace(
            focal=scale * view.focal, width=scale * width, height=scale * height
        )
        self._sun = Camera.looking(middle + 20 * _SUN, middle, 1.8, 360, 360)
        columns, rows = np.meshgrid(np.arange(width) - width / 2, np.arange(height) - height / 2)
        rays = np.stack([columns, rows, np.full_like(rows, view.focal)], axis=2) @ view.axes
        ground = view.position + rays * (view.position[2] / np.maximum(-rays[..., 2:], 1e-3))
        pool = np.exp(
            -((ground - middle)[..., :2] ** 2).sum(axis=2, keepdims=True) / (0.3 + 0.3 * for_two)
        )
        self._floor = _NIGHT + pool * _SPOTLIGHT
        places = self._sun.project(ground.clip(-5, 5))[..., :2].clip(0, 359).astype(np.int64)
        self._under = places[..., 1] * 360 + places[..., 0]

    def draw(self, frames: Floats, partner: SkeletonFrame | None = None) -> Image.Image:
        """Return a picture of the robot whose links are at `frames` [27, 3, 4]."""
        placed = frames[self._links, :, :3] @ self._robot.frames
        placed[:, :, 3] += frames[self._links, :, 3]
        solids = self._robot._replace(frames=placed)
        if partner:
            solids = Solids._make(map(np.concatenate, zip(solids, _partner(partner), strict=True)))
        shadow = Image.fromarray(np.uint8(255) * (cast(solids, self._sun, _SUN)[0] >= 0))
        shade = np.array(shadow.filter(ImageFilter.BoxBlur(2))).ravel()
        owner, lit = cast(solids, self._camera, _SUN)
        return Image.fromarray(_paint(owner, lit, solids.colours, self._floor, shade, self._under))
