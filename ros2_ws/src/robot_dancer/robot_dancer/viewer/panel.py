"""The page's side panel: what the robot hears, how its nodes fare, and the controls."""

import html
import queue
from collections.abc import Mapping
from typing import Any

import viser

from robot_dancer.settings.dance import DANCE_MODES
from robot_dancer.viewer.tempo_plot import TempoPlot

_READINGS = ("Song", "Tempo", "Beat", "Confidence", "Chord", "Next chord", "Key", "Move", "Lyrics")
_LIGHTS = ("#51cf66", "#fcc419", "#ff6b6b", "#868e96")
_TEXT = "font-size:0.75em;padding:0 0.9em;margin:0.2em 0;overflow-wrap:anywhere"


class Panel:
    """All that it is given is shown as plain text.

    Attributes:
        requests: (control, value) for each thing that a user has asked for.
    """

    def __init__(self, gui: viser.GuiApi) -> None:
        self.requests: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
        self._controls: dict[str, Any] = {
            "stop": gui.add_button("Stop", color="red"),
            "resume": gui.add_button("Resume"),
            "mode": gui.add_dropdown("Mode", DANCE_MODES),
            "robot latency": gui.add_slider("Move early (s)", 0, 0.5, 0.005, 0, disabled=True),
            "voice latency": gui.add_slider("Sing early (s)", 0, 0.5, 0.005, 0, disabled=True),
        }
        for name, control in self._controls.items():
            watch = control.on_click if name in ("stop", "resume") else control.on_update
            watch(lambda event, name=name: self._asked(name, event))
        self._readings: dict[str, Any] = {
            name: gui.add_text(name, "-", disabled=True) for name in _READINGS
        }
        self.plots, self._pictures, self._reported = dict[str, TempoPlot](), {}, dict[str, Any]()
        for sense in ("Audio", "Visual"):
            gui.add_html(f'<p style="{_TEXT}">{sense} tempo likelihood (BPM), last 20 s</p>')
            self.plots[sense] = TempoPlot()
            self._pictures[sense] = gui.add_image(self.plots[sense].picture(0), format="jpeg")
        self._health = gui.add_html("")

    def _asked(self, name: str, event: viser.GuiEvent[Any]) -> None:
        if event.client is not None:
            self.requests.put((name, event.target.value))

    def show(self, name: str, text: str) -> None:
        """Set one of the readings."""
        if self._readings[name].value != text[:200]:
            self._readings[name].value = text[:200]

    def show_setting(self, name: str, value: object) -> None:
        """Put a control where its node says that it is, unless the node has said so before."""
        if self._reported.get(name) != value:
            self._reported[name] = self._controls[name].value = value
            self._controls[name].disabled = False

    def show_plots(self, now: float) -> None:
        """Scroll the likelihoods."""
        for sense, plot in self.plots.items():
            self._pictures[sense].image = plot.picture(now)

    def show_health(self, nodes: Mapping[str, tuple[int, str]]) -> None:
        """List each node's diagnostic level and message, the worst first."""
        rows = sorted(nodes.items(), key=lambda row: (-row[1][0], row[0]))
        self._health.content = "".join(
            f'<p style="{_TEXT}"><span style="color:{_LIGHTS[min(level, 3)]}">&#9679;</span> '
            f"<b>{html.escape(name[:60])}</b> {html.escape(message[:300])}</p>"
            for name, (level, message) in rows
        )
