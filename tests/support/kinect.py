"""Stand-ins for k4abt and for the camera, and recordings written by the real libk4arecord."""

import ctypes
import json
import subprocess
import time
from pathlib import Path

import numpy as np

from robot_dancer.devices.kinect.k4abt import _pointer
from tests.support.system import device_library, require

pyk4a = device_library("pyk4a", "kinect")

WIDTH, HEIGHT = 320, 288


def _loaded(name):
    assert pyk4a.PyK4A  # importing it loads them
    lines = Path("/proc/self/maps").read_text().splitlines()
    return Path(next(line[line.index("/") :] for line in lines if f"/{name}-" in line))


def build_tracker(folder, version="1.1"):
    """Link it to a second copy of libk4a, as the real one is linked to the system's."""
    original = _loaded("libk4a")
    renamed = original.name.replace("libk4a", "libk4b")
    (folder / renamed).write_bytes(
        original.read_bytes().replace(original.name.encode(), renamed.encode())
    )
    source, library = Path(__file__).with_name("k4abt.c"), folder / "libk4abt.so"
    link = [folder / renamed, f"-Wl,-rpath,{folder}:{original.parent}"]
    link += [f"-Wl,-soname,libk4abt.so.{version}", f"-DSDK_{version.replace('.', '_')}"]
    subprocess.run(
        [require("cc", "build-essential"), "-shared", "-fPIC", source, "-o", library, *link],
        check=True,
    )
    return library


def _calibration():
    place = {"Rotation": [1, 0, 0, 0, 1, 0, 0, 0, 1], "Translation": [0, 0, 0]}
    lens = {
        "ModelParameterCount": 14,
        "ModelParameters": [0.5] * 4 + [0] * 10,
        "ModelType": "CALIBRATION_LensDistortionModelBrownConrady",
    }
    cameras = [
        {
            "Intrinsics": lens,
            "Location": f"CALIBRATION_CameraLocation{place_name}",
            "Purpose": f"CALIBRATION_CameraPurpose{purpose}",
            "MetricRadius": 1.7,
            "Rt": place,
            "SensorHeight": height,
            "SensorWidth": width,
        }
        for place_name, purpose, width, height in (
            ("D0", "Depth", 1024, 1024),
            ("PV0", "PhotoVideo", 4096, 3072),
        )
    ]
    sizes = {
        "BiasTemperatureModel": 12,
        "BiasUncertainty": 3,
        "MixingMatrixTemperatureModel": 36,
        "Noise": 6,
        "SecondOrderScaling": 9,
        "TemperatureBounds": 2,
    }
    sensors = [
        {name: [0] * size for name, size in sizes.items()}
        | {
            "Rt": place,
            "TemperatureC": 0,
            "ModelTypeMask": 16,
            "SensorType": f"CALIBRATION_InertialSensorType_{kind}",
        }
        for kind in ("Gyro", "Accelerometer")
    ]
    return json.dumps(
        {"CalibrationInformation": {"Cameras": cameras, "InertialSensors": sensors}}
    ).encode()


def write_recording(path, frames):
    """Write 30 frames a second; each frame maps a body's id to [32, (x, y, z, confidence)]."""
    k4a, record = (ctypes.CDLL(str(_loaded(name))) for name in ("libk4a", "libk4arecord"))
    k4a.k4a_image_get_buffer.restype = ctypes.c_void_p

    class Configuration(ctypes.Structure):
        _fields_ = [(name, ctypes.c_int) for name in ("format", "colour", "depth", "fps", *"abcde")]

    handle, calibration = ctypes.c_void_p(), _calibration()
    configuration = Configuration(depth=pyk4a.DepthMode.NFOV_2X2BINNED, fps=pyk4a.FPS.FPS_30)
    assert not record.k4a_record_create(bytes(path), None, configuration, ctypes.byref(handle))
    record.k4a_record_add_attachment(
        handle, b"calibration.json", calibration, ctypes.c_size_t(len(calibration))
    )
    record.k4a_record_write_header(handle)
    for number, bodies in enumerate(frames):
        words = np.concatenate(
            [[len(bodies)], *([body, *np.ravel(joints)] for body, joints in bodies.items())]
        ).astype(np.int16)
        capture, image = ctypes.c_void_p(), ctypes.c_void_p()
        k4a.k4a_capture_create(ctypes.byref(capture))
        k4a.k4a_image_create(
            pyk4a.ImageFormat.DEPTH16.value, WIDTH, HEIGHT, 2 * WIDTH, ctypes.byref(image)
        )
        ctypes.memmove(k4a.k4a_image_get_buffer(image), words.tobytes(), words.nbytes)
        k4a.k4a_image_set_device_timestamp_usec(
            image, ctypes.c_uint64(500_000 + round(number * 1e6 / 30))
        )
        k4a.k4a_capture_set_depth_image(capture, image)
        assert not record.k4a_record_write_capture(handle, capture)
        k4a.k4a_image_release(image)
        k4a.k4a_capture_release(capture)
    record.k4a_record_close(handle)
    return path


def two_people(count):
    """Body 7 stands still. Body 9 bobs, with its nose unseen."""
    for number in range(count):
        dancer = np.tile([100, -500 + 150 * np.sin(number * np.pi / 7.5), 2000, 2], (32, 1))
        dancer[27, 3] = 0
        yield {7: np.tile([-800, -500, 3000, 2], (32, 1)), 9: dancer}


class Camera:
    """Plays a recording in real time in place of the USB device, beneath pyk4a's own classes.

    As the Sensor SDK does, it queues seven captures and hands out the oldest. At the
    recording's end it is unplugged, unless it `loops`.
    """

    loops = False

    def __init__(self, monkeypatch, recording):
        self.playback = pyk4a.PyK4APlayback(recording)
        self.playback.open()
        self.is_open, self.busy, self.start_failure, self.held_the_gil = False, False, None, False
        functions = {
            "get_installed_count": lambda: 1,
            "open": self._open,
            "close": lambda *_: vars(self).update(is_open=False) or 0,
            "start_cameras": self._start,
            "get_capture": self._capture,
            "get_calibration": lambda *_: (0, self.playback.calibration._calibration_handle),
        } | dict.fromkeys(("start_imu", "stop_imu", "stop_cameras"), lambda *_: 0)
        for name, function in functions.items():
            monkeypatch.setattr(pyk4a.module.k4a_module, f"device_{name}", function)

    def _open(self, number, thread_safe):
        if self.busy or self.is_open:
            return 1, None
        self.is_open = True
        return 0, self

    def _start(self, *_):
        self.started, self._taken = time.monotonic(), 0
        return self.start_failure() or 1 if self.start_failure else 0

    def _capture(self, handle, thread_safe, timeout):
        self.held_the_gil |= thread_safe
        wait = self.started + self._taken / 30 - time.monotonic()
        if wait > timeout / 1000:
            return 2, None
        time.sleep(max(wait, 0))
        k4a = ctypes.CDLL(str(_loaded("libk4a")))
        for _ in range(1 + max(0, int(-wait * 30) - 6)):
            try:
                capture = self.playback.get_next_capture()._capture_handle
            except EOFError:
                if not self.loops:
                    return 1, None
                self.playback.seek(0)
                capture = self.playback.get_next_capture()._capture_handle
            self._taken += 1
        k4a.k4a_capture_get_depth_image.restype = ctypes.c_void_p
        raw = ctypes.c_void_p.from_address(_pointer(capture, b"pyk4a capture handle"))
        image = ctypes.c_void_p(k4a.k4a_capture_get_depth_image(raw))
        arrived = round(1e9 * (self.started + (self._taken - 1) / 30))
        k4a.k4a_image_set_system_timestamp_nsec(image, ctypes.c_uint64(arrived))
        k4a.k4a_image_release(image)
        return 0, capture


def start_the_real_depth_engine():
    """Have the real SDK start its GPU code, and log why that fails."""
    colour = pyk4a.ColorResolution.RES_720P
    calibration = pyk4a.Calibration.from_raw(
        _calibration().decode(), pyk4a.DepthMode.NFOV_UNBINNED, colour, thread_safe=False
    )
    pyk4a.module.k4a_module.transformation_create(calibration._calibration_handle, False)
