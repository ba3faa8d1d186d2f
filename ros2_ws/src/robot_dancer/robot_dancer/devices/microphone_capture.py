"""Capture from an input or from the loudspeakers, run as a process of its own by `Microphone`.

When a sound server dies, closing the stream can hang for ever, and the list of devices is
fixed when PortAudio starts. A process can be killed and started afresh.

It writes one line of JSON, the format or an error, and then a HEADER before each block.
"""

import json
import os
import queue
import struct
import sys
import threading
import time
from typing import Any

HEADER = struct.Struct("<d?I")
"""Monotonic time of arrival, whether samples were lost before, and bytes of float32 to follow."""
_LOOPBACK_RATE, _LOOPBACK_CHANNELS = 48_000, 2


def _open_input(
    name: str, rate: int, channels: int, seconds: float, blocks: "queue.Queue[bytes]"
) -> Any:
    import sounddevice

    def capture(data: Any, _frames: int, _times: Any, status: Any) -> None:
        blocks.put(HEADER.pack(time.monotonic(), status.input_overflow, len(data)) + bytes(data))

    inputs = [device for device in sounddevice.query_devices() if device["max_input_channels"]]
    if not inputs:
        raise LookupError("there is no input device; plug one in")
    matching = [device for device in inputs if name.lower() in device["name"].lower()]
    if not matching:
        raise LookupError(f"not found; use one of {', '.join(device['name'] for device in inputs)}")
    exact = [device for device in matching if device["name"] == name]
    device = (
        (exact or matching)[0]
        if name or sounddevice.default.device[0] < 0
        else sounddevice.query_devices(kind="input")
    )
    rate = rate or round(device["default_samplerate"])
    # Sound servers claim 32 or more channels, whatever is behind them.
    most = device["max_input_channels"]
    channels = channels or (most if most <= 8 else 2)
    stream = sounddevice.RawInputStream(
        rate, int(rate * seconds), device["index"], channels, "float32", "low", callback=capture
    )
    stream.start()
    return stream, {"name": device["name"], "rate": rate, "channels": channels}


def _open_loopback(
    _name: str, rate: int, channels: int, seconds: float, blocks: "queue.Queue[bytes]"
) -> Any:
    """PortAudio cannot reach a PulseAudio monitor by itself, nor WASAPI's loopback."""
    if sys.platform == "darwin":
        raise LookupError("macOS needs a loopback driver; install BlackHole, and use mic:BlackHole")
    try:
        import soundcard

        speaker = soundcard.default_speaker()
        monitors = (each for each in soundcard.all_microphones(True) if each.isloopback)
        monitor = next(
            each for each in monitors if each.id in (speaker.id, f"{speaker.id}.monitor")
        )
    except Exception:
        raise LookupError(
            "no sound server offers it; start PulseAudio or pipewire-pulse, and install libpulse0"
        ) from None
    rate, channels = rate or _LOOPBACK_RATE, channels or _LOOPBACK_CHANNELS
    frames = int(rate * seconds)
    recorder = monitor.recorder(rate, channels, frames // 2).__enter__()

    def capture() -> None:
        while True:
            data = recorder.record(frames).astype("float32").tobytes()
            blocks.put(HEADER.pack(time.monotonic(), False, len(data)) + data)

    threading.Thread(target=capture, daemon=True).start()
    return recorder, {"name": monitor.name, "rate": rate, "channels": channels}


def _serve(source: str, name: str, rate: str, channels: str, seconds: str) -> None:
    blocks: queue.Queue[bytes] = queue.Queue()
    try:
        opener = _open_loopback if source == "loopback" else _open_input
        _stream, answer = opener(name, int(rate), int(channels), float(seconds), blocks)
    except LookupError as error:
        answer = {"error": str(error)}
    except OSError:
        answer = {"error": "PortAudio is missing; install libportaudio2"}
    except Exception as error:
        answer = {"error": f"{error}; close other users of it, or change its rate or channels"}
    parent = os.getppid()
    print(json.dumps(answer), flush=True)
    while "error" not in answer and os.getppid() == parent:
        try:
            sys.stdout.buffer.write(blocks.get(timeout=1))
            sys.stdout.flush()
        except queue.Empty:
            continue


if __name__ == "__main__":
    try:
        _serve(*sys.argv[1:])
    finally:
        os._exit(0)  # PortAudio's own clean-up is what may hang
