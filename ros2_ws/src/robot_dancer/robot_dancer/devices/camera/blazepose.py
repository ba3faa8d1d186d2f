"""BlazePose's two networks on LiteRT, and the steps around them.

The networks are those of Bazarevsky et al., "BlazePose: On-device Real-time Body Pose tracking"
(2020). The constants are those of MediaPipe's `pose_detection` and `pose_landmark` graphs.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from robot_dancer.arrays import Floats
from robot_dancer.devices.camera.models import PoseModels
from robot_dancer.files.access import muted_stderr
from robot_dancer.jit import vector_kernel

_DETECTOR_PIXELS, _LANDMARK_PIXELS = 224, 256
_ANCHOR_GRIDS = ((28, 2), (14, 2), (7, 6))  # cells a side, and anchors in each cell
_CROP_MARGIN = 1.25  # as in training
_LEAST_DETECTION = 0.4  # below MediaPipe's 0.5, since the landmark network checks each one
_BODY_LANDMARKS = 33  # the next two are the body's centre, and a point that sets its size and turn
_MASK_OUTPUT = 2
_HEATMAP_REACH = np.arange(-3, 4)  # cells, of 4 pixels each
_LEAST_HEAT = 0.5


@vector_kernel
def _sampled(picture: NDArray[np.uint8], affine: Floats, side: int) -> Floats:
    """Sample bilinearly, as Pillow's `transform` does, but faster and straight into floats."""
    square, f = np.zeros((1, side, side, 3), np.float32), np.float32
    (height, width, _), flat = picture.shape, picture.ravel()
    for row in range(side):
        for column in range(side):
            across, down = f(column) + f(0.5), f(row) + f(0.5)
            x = affine[0, 0] * across + affine[0, 1] * down + affine[0, 2]
            y = affine[1, 0] * across + affine[1, 1] * down + affine[1, 2]
            if not (0 <= x < width and 0 <= y < height):
                continue
            x, y = max(x - f(0.5), f(0)), max(y - f(0.5), f(0))
            left, top = int(x), int(y)
            right, below = 3 * (left + 1 < width), 3 * width * (top + 1 < height)
            for colour in range(3):
                at = 3 * (top * width + left) + colour
                a, b = f(flat[np.uint64(at)]), f(flat[np.uint64(at + right)])
                c, d = f(flat[np.uint64(at + below)]), f(flat[np.uint64(at + below + right)])
                upper, lower = a + (x - f(left)) * (b - a), c + (x - f(left)) * (d - c)
                square[0, row, column, colour] = (upper + (y - f(top)) * (lower - upper)) / f(255)
    return square


class Crop(NamedTuple):
    """A square in a picture: its centre and side in pixels, and its clockwise turn in radians."""

    x: float
    y: float
    side: float
    turn: float = 0.0

    @classmethod
    def around(cls, hips: Floats, above_head: Floats) -> "Crop":
        """Return the square in which a body is upright."""
        right, down = map(float, above_head - hips)
        side = 2 * _CROP_MARGIN * math.hypot(right, down)
        return cls(float(hips[0]), float(hips[1]), side, math.atan2(right, -down))

    @property
    def rotation(self) -> Floats:
        """The matrix [2, 2] from the square's axes to the picture's."""
        cos, sin = math.cos(self.turn), math.sin(self.turn)
        return np.array([[cos, -sin], [sin, cos]])

    def to_picture(self, points: Floats) -> Floats:
        """Map points [..., 2], from 0 to 1 across the square, to the picture's pixels."""
        return np.asarray((points - 0.5) * self.side @ self.rotation.T + (self.x, self.y))

    def cut(self, picture: Image.Image, pixels: int) -> Floats:
        """Return RGB [1, pixels, pixels, 3] from 0 to 1; black outside the picture."""
        # Bilinear sampling alone would alias, and make the landmarks tremble.
        shrink = max(1, int(self.side / pixels))
        source = picture.reduce(shrink) if shrink > 1 else picture
        affine = np.column_stack([self.rotation * self.side / pixels, self.to_picture(np.zeros(2))])
        return _sampled(np.asarray(source), (affine / shrink).astype(np.float32), pixels)


class Landmarks(NamedTuple):
    """BlazePose's 33 landmarks in one picture.

    Attributes:
        pixels: [33, 2], right and down from the picture's corner.
        world: [33, 3] in metres, right, down and away from the point between the hips.
        visibility: [33], the chance that each is in the picture and not covered.
        heat: [33], the height of each one's peak in its heat map, from 0 to 1.
        crop: Where to look for this body in the next picture.
    """

    pixels: Floats
    world: Floats
    visibility: Floats
    heat: Floats
    crop: Crop


def _sigmoid(logits: Floats) -> Floats:
    return np.asarray(0.5 + 0.5 * np.tanh(logits / 2))


def _anchors() -> Floats:
    centres = [
        np.repeat((np.indices((cells, cells)).T.reshape(-1, 2) + 0.5) / cells, each, axis=0)
        for cells, each in _ANCHOR_GRIDS
    ]
    return np.concatenate(centres)


def _without_mask(model: bytes) -> bytes:
    """Cut off the layers that only outline the body, which take 40 % of the time."""
    import flatbuffers
    from ai_edge_litert.schema_py_generated import ModelT

    unpacked = ModelT.InitFromPackedBuf(model, 0)
    graph = unpacked.subgraphs[0]
    graph.outputs = np.delete(graph.outputs, _MASK_OUTPUT)
    needed, kept = set(graph.outputs), []
    for operator in reversed(graph.operators):
        if needed.intersection(operator.outputs):
            needed.update(operator.inputs)
            kept.append(operator)
    graph.operators = kept[::-1]
    builder = flatbuffers.Builder(len(model))
    builder.Finish(unpacked.Pack(builder), b"TFL3")
    return bytes(builder.Output())


class _Network:
    def __init__(self, model: bytes) -> None:
        from ai_edge_litert.interpreter import Interpreter

        with muted_stderr():
            self._interpreter: Any = Interpreter(model_content=model, num_threads=1)
            self._interpreter.allocate_tensors()
        self._input = self._interpreter.get_input_details()[0]["index"]
        self._outputs = [output["index"] for output in self._interpreter.get_output_details()]

    def __call__(self, square: Floats) -> list[Floats]:
        self._interpreter.set_tensor(self._input, square)
        self._interpreter.invoke()
        return [self._interpreter.get_tensor(output)[0] for output in self._outputs]


def _refined(points: Floats, heatmaps: Floats) -> tuple[Floats, Floats]:
    """Move points [N, 2], from 0 to 1, to the centre of the heat around them; give its peak too."""
    cells = len(heatmaps)
    near = np.floor(points * cells).astype(int)[..., None] + _HEATMAP_REACH
    inside, (columns, rows) = (near >= 0) & (near < cells), near.clip(0, cells - 1).swapaxes(0, 1)
    maps = np.arange(len(points))[:, None, None]
    heat = _sigmoid(heatmaps[rows[:, :, None], columns[:, None], maps])
    heat *= inside[:, 1, :, None] & inside[:, 0, None]
    moments = np.column_stack([(heat.sum(1) * columns).sum(1), (heat.sum(2) * rows).sum(1)])
    centres, peaks = moments / (heat.sum((1, 2))[:, None] + 1e-9) / cells, heat.max((1, 2))
    return np.where(peaks[:, None] >= _LEAST_HEAT, centres, points), peaks


class BlazePose:
    """Finds people, and the landmarks of one. It remembers nothing between pictures."""

    def __init__(self, models: PoseModels) -> None:
        self._detector, self._anchors = _Network(models.detector), _anchors()
        self._landmarks = _Network(_without_mask(models.landmarks))

    def detect(self, picture: Image.Image, window: Crop) -> list[Crop]:
        """Return a crop for each person whose head shows in a part of the picture."""
        boxes, logits = self._detector(2 * window.cut(picture, _DETECTOR_PIXELS) - 1)
        scores = _sigmoid(logits[:, 0])
        likely = np.flatnonzero(scores >= _LEAST_DETECTION)
        # Each row: the face's centre, its size, the hips, and the point above the head.
        offsets = boxes[likely, :8].reshape(-1, 4, 2) / _DETECTOR_PIXELS
        points, scores = offsets + self._anchors[likely, None], scores[likely]
        crops = []
        while scores.any():
            best = scores.argmax()
            same_face = (abs(points[:, 0] - points[best, 0]) <= abs(offsets[best, 1]) / 2).all(1)
            mean = np.average(points, axis=0, weights=scores * same_face)
            crops.append(Crop.around(*window.to_picture(mean[2:])))
            scores[same_face] = 0
        return crops

    def landmarks(self, picture: Image.Image, crop: Crop) -> Landmarks | None:
        """Return the landmarks of the body in a crop, or None if it holds nobody."""
        rows, presence, heatmaps, world = self._landmarks(crop.cut(picture, _LANDMARK_PIXELS))
        if not presence[0] >= 0.5:
            return None
        rows, world = rows.reshape(-1, 5), world.reshape(-1, 3)[:_BODY_LANDMARKS]
        points, heat = _refined(rows[:, :2] / _LANDMARK_PIXELS, heatmaps)
        pixels = crop.to_picture(points)
        return Landmarks(
            pixels[:_BODY_LANDMARKS],
            np.column_stack([world[:, :2] @ crop.rotation.T, world[:, 2]]),
            _sigmoid(rows[:_BODY_LANDMARKS, 3:]).min(axis=1),
            heat[:_BODY_LANDMARKS],
            Crop.around(*pixels[_BODY_LANDMARKS : _BODY_LANDMARKS + 2]),
        )
