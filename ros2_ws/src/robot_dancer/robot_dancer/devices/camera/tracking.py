"""Stay with one person, among others and across absences."""

import itertools
import math
from typing import NamedTuple

import numpy as np
from PIL import Image

from robot_dancer.arrays import Floats
from robot_dancer.devices.camera.blazepose import BlazePose, Crop, Landmarks

_RETRY_SECONDS = 0.5  # for which a lost body is looked for where it was; a turn hides the face
_WAIT_SECONDS = 2.0  # before someone else is followed in the dancer's place
_REMEMBER_SECONDS = 30.0  # for which the dancer gets that place back on returning
_SEARCH_PERIOD = 0.5  # seconds between searches meanwhile, each of which costs two pictures' time
_MOST_CANDIDATES = 3
_SAME_PLACE = 0.12  # of a crop's side, which is about the width of a body
_SAME_CLOTHES = 0.22  # between square roots of RGB: more than shade makes, less than red to brown
_CLOTHES_FOLLOW = 0.05  # of each picture's colour, to keep up with the light
_TILE = 0.6  # of the picture's longer side: a closer look, for people who are far away
_TILE_PLACES = ((0.5, 0.5), (0, 0), (1, 1), (1, 0), (0, 1))

_TORSO_CORNERS = [11, 12, 23, 24]
_SHARES = np.column_stack([np.linspace(0.2, 0.8, 4), np.linspace(0.8, 0.2, 4)])
_TORSO_GRID = np.kron(_SHARES, _SHARES)


class Sighting(NamedTuple):
    """Who was seen, and where."""

    body_id: int
    landmarks: Landmarks


def _clothes(picture: Image.Image, body: Landmarks) -> Floats:
    """Return the torso's colour [3]; NaN if it is out of the picture."""
    points = _TORSO_GRID @ body.pixels[_TORSO_CORNERS]
    inside = points[((points >= 0) & (points < picture.size)).all(axis=1)].astype(int)
    colours = np.array([picture.getpixel((x, y)) for x, y in inside.tolist()], float)
    return np.sqrt(np.median(colours, axis=0) / 255) if len(colours) else np.full(3, np.nan)


def _apart(first: Crop, second: Crop) -> bool:
    return math.dist(first[:2], second[:2]) > _SAME_PLACE * first.side


class DancerTracker:
    """Picks the largest person in view as the dancer, and knows them again by their clothes."""

    def __init__(self, network: BlazePose) -> None:
        self._network, self._ids = network, itertools.count(1)
        self._tiles = itertools.cycle(each for place in _TILE_PLACES for each in (None, place))
        self._crop: Crop | None = None
        self._followed_id = self._dancer_id = 0
        self._dancer_clothes: Floats = np.full(3, np.nan)
        self._seen_at = self._dancer_seen_at = self._searched_at = -math.inf

    def track(self, picture: Image.Image, time: float) -> Sighting | None:
        """Return the person to follow in the next picture of a sequence, if there is one."""
        if time < self._seen_at:  # the clock was set back
            self._seen_at = self._dancer_seen_at = self._searched_at = time
        body = self._network.landmarks(picture, self._crop) if self._crop else None
        if not (body and self._recognises(picture, body, time)):
            body = self._search(picture, body, time)
        if body:
            self._crop, self._seen_at = body.crop, time
            return Sighting(self._followed_id, body)
        if time - self._seen_at > _RETRY_SECONDS:
            self._crop = None
        return None

    def _recognises(self, picture: Image.Image, body: Landmarks, time: float) -> bool:
        """Tell whether this is the dancer and, if so, follow them."""
        change = _clothes(picture, body) - self._dancer_clothes
        if not np.linalg.norm(change) < _SAME_CLOTHES:
            return False
        self._dancer_clothes = self._dancer_clothes + _CLOTHES_FOLLOW * change
        self._followed_id, self._dancer_seen_at = self._dancer_id, time
        return True

    def _search(
        self, picture: Image.Image, body: Landmarks | None, time: float
    ) -> Landmarks | None:
        """Look for the dancer; failing that, keep to `body`, or take someone new."""
        if not body or time - self._searched_at >= _SEARCH_PERIOD:
            self._searched_at, others = time, self._others(picture, body)
            for other in others:
                if self._recognises(picture, other, time):
                    return other
            if not body and others and self._may_replace(others[0], time):
                body = others[0]
                self._followed_id = self._followed_id if self._is_near(body) else next(self._ids)
        # Someone who has just typed the command may at first show only their face.
        unknown = np.isnan(self._dancer_clothes).any()
        if body and (unknown or time - self._dancer_seen_at > _REMEMBER_SECONDS):
            self._dancer_id, self._dancer_clothes = self._followed_id, _clothes(picture, body)
            self._dancer_seen_at = time
        return body

    def _is_near(self, body: Landmarks) -> bool:
        return self._crop is not None and not _apart(self._crop, body.crop)

    def _may_replace(self, body: Landmarks, time: float) -> bool:
        return self._is_near(body) or time - self._seen_at > _WAIT_SECONDS

    def _others(self, picture: Image.Image, known: Landmarks | None) -> list[Landmarks]:
        """Return the people found besides the one known, the largest first."""
        crops = self._network.detect(picture, self._window(picture.size))
        crops = [crop for crop in crops if not known or _apart(known.crop, crop)]
        bodies = []
        for crop in sorted(crops, key=lambda crop: -crop.side)[:_MOST_CANDIDATES]:
            # The detector's crop is rough, so the landmarks of a first pass give a better one.
            rough = self._network.landmarks(picture, crop)
            if rough and (body := self._network.landmarks(picture, rough.crop)):
                bodies.append(body)
        return sorted(bodies, key=lambda body: -body.crop.side)

    def _window(self, size: tuple[int, int]) -> Crop:
        """Return the whole picture and one of its parts in turn."""
        place = next(self._tiles)
        side = max(size) * (_TILE if place else 1)
        x, y = (
            length / 2 + (share - 0.5) * max(length - side, 0)
            for length, share in zip(size, place or (0.5, 0.5), strict=True)
        )
        return Crop(x, y, side)
