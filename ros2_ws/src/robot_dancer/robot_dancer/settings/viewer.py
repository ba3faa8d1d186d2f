"""Settings of the page."""

from dataclasses import dataclass

from robot_dancer.settings.schema import Section, setting


@dataclass(frozen=True, kw_only=True)
class ViewerSettings(Section):
    """Serves the 3D page on 127.0.0.1."""

    port: int = setting(8080, "The first TCP port to try", (1024, 65_000))
