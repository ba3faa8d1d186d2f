"""A page, served on this machine only, that shows the robot and the dancer in 3D."""

import contextlib
import io
import socket

import numpy as np
import viser
from viser.transforms import SO3

from robot_dancer.arrays import Floats
from robot_dancer.robot import Body
from robot_dancer.robot.body import Shape
from robot_dancer.robot.kinematics import link_frames
from robot_dancer.skeleton import SkeletonFrame
from robot_dancer.skeleton.stick_figure import stick_figure
from robot_dancer.viewer.access import PageAccess
from robot_dancer.viewer.panel import Panel

HOST = "127.0.0.1"

_DANCER_COLOUR = (90, 200, 255)


def _free_port(first: int) -> int:
    for port in range(first, first + 200):
        with socket.socket() as probe, contextlib.suppress(OSError):
            probe.bind((HOST, port))
            return port
    return first


class Viewer:
    """Serves the page until it is closed.

    Attributes:
        url: The page's address, with this run's token. Whoever has it may move the robot.
        origin: The address without the token, which is safe to publish and to record.
    """

    def __init__(self, body: Body, port: int) -> None:
        self._body = body
        with contextlib.ExitStack() as undo:
            access = PageAccess()
            with contextlib.redirect_stdout(io.StringIO()), access.guarding_new_server():
                self._server = viser.ViserServer(
                    HOST, _free_port(port), "Robot Dancer", verbose=False
                )
                undo.callback(self.close)
            undo.pop_all()
        self.origin = f"http://{HOST}:{self._server.get_port()}"
        self.url = f"{self.origin}/{access.token}/"
        scene, gui = self._server.scene, self._server.gui
        gui.configure_theme(
            control_layout="fixed", dark_mode=True, show_logo=False, show_share_button=False
        )
        self.panel = Panel(gui)
        scene.add_grid(
            "/floor",
            4,
            4,
            cell_size=0.1,
            section_size=0.5,
            cell_color=(60, 64, 76),
            section_color=(90, 96, 112),
        )
        self._robot = scene.add_frame("/robot", show_axes=False)
        self._links = [
            scene.add_frame(f"/robot/{link.name}", show_axes=False) for link in body.links
        ]
        for link in body.links:
            for number, shape in enumerate(link.visuals):
                self._add_shape(f"/robot/{link.name}/{number}", shape)
        nowhere = np.zeros((0, 3), np.float32)
        self._dancer = scene.add_point_cloud(
            "/dancer", nowhere, _DANCER_COLOUR, point_size=0.018, point_shape="circle"
        )
        self._bones = scene.add_line_segments(
            "/bones", nowhere.reshape(0, 2, 3), _DANCER_COLOUR, thickness=0.012
        )
        self._server.initial_camera.position = (1.5, -0.2, 0.55)
        self._server.initial_camera.look_at = (0.0, -0.24, 0.3)
        self._server.initial_camera.fov = 0.8
        self.show_robot(body.stand)

    def _add_shape(self, name: str, shape: Shape) -> None:
        scene, (red, green, blue) = self._server.scene, shape.colour
        colour = (round(255 * red), round(255 * green), round(255 * blue))
        handle: viser.SceneNodeHandle
        if shape.kind == "box":
            handle = scene.add_box(name, colour, np.array(shape.size))
        elif shape.kind == "sphere":
            handle = scene.add_icosphere(name, shape.size[0], colour)
        else:
            handle = scene.add_cylinder(name, shape.size[0], shape.size[1], colour)
        handle.position, handle.wxyz = shape.position, SO3.from_matrix(shape.rotation).wxyz

    @property
    def watched(self) -> bool:
        """Whether any browser has the page open."""
        return bool(self._server.get_clients())

    def show_robot(self, pose: Floats, torso: Floats | None = None) -> None:
        """Draw a pose on its feet, or else with the torso at (x, y, z, qw, qx, qy, qz)."""
        frames = link_frames(self._body, pose)
        attitudes = SO3.from_matrix(frames[:, :, :3]).wxyz
        with self._server.atomic():
            for link, frame, attitude in zip(self._links, frames, attitudes, strict=True):
                link.position, link.wxyz = frame[:, 3], attitude
            if torso is not None:
                turn = SO3(torso[3:]) @ SO3(attitudes[0]).inverse()
                self._robot.position, self._robot.wxyz = (
                    torso[:3] - turn @ frames[0, :, 3],
                    turn.wxyz,
                )

    def show_dancer(self, frame: SkeletonFrame) -> None:
        """Draw the joints that are seen, standing on the floor."""
        self._dancer.points, self._bones.points = (
            each[..., :3].astype(np.float32) for each in stick_figure(frame)
        )

    def close(self) -> None:
        """Stop serving."""
        with contextlib.redirect_stdout(io.StringIO()):
            self._server.stop()
