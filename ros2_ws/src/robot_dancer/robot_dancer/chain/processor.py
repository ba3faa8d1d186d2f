"""A listener or performer, wired as its row of the routing table says."""

import dataclasses
from pkgutil import resolve_name
from typing import Any

from robot_dancer.audio.own_sound import OwnSound
from robot_dancer.events import Event
from robot_dancer.robot import Trajectory
from robot_dancer.routes import NODES, OWN_SOUND, Route
from robot_dancer.settings.schema import Section
from robot_dancer.song import Note


class Processor:
    """What a node and the chain both drive.

    Attributes:
        worker: The library's object, such as a `BeatTracker`.
        inputs: The routes that exist with the present settings, by topic.
    """

    def __init__(self, name: str, settings: Section) -> None:
        self._row, self._own_sound = NODES[name], OwnSound()
        factory = resolve_name(self._row.factory)
        discounts = any(route.handler == OWN_SOUND for route in self._row.takes)
        self.worker: Any = factory(settings, self._own_sound) if discounts else factory(settings)
        self.inputs = self._inputs(settings)

    def _inputs(self, settings: Section) -> dict[str, Route]:
        parameters = dataclasses.asdict(settings)
        return {route.topic.name: route for route in self._row.takes if route.exists(parameters)}

    def adjust(self, settings: Section) -> None:
        """Take settings that were changed while running; a worker that cares has `adjust` too."""
        self.inputs = self._inputs(settings)
        if hasattr(self.worker, "adjust"):
            self.worker.adjust(settings)

    def take(self, topic: str, event: Event) -> list[Event]:
        """Hand over an event, and return those that follow from it."""
        if (route := self.inputs.get(topic)) is None:
            return []
        if route.handler != OWN_SOUND:
            result = getattr(self.worker, route.handler)(event)
            return result if isinstance(result, list) else [] if result is None else [result]
        if isinstance(event, Note):
            self._own_sound.sings(event.time, event.duration, event.pitch)
        elif isinstance(event, Trajectory):
            self._own_sound.moves(event.times, event.poses)
        return []
