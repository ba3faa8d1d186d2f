"""audio_capture's topics, live."""

import numpy as np
import pytest
from audio_common_msgs.msg import AudioData, AudioDataStamped, AudioInfo
from rclpy.qos import qos_profile_sensor_data

from tests.support.audio_capture import buffers

RATE = 16_000


@pytest.mark.parametrize(("coding", "stamped"), [("mp3", True), ("wave", False)])
def test_its_sound_comes_out_on_audio(probe, song, coding, stamped):
    samples, node = song.samples[: 2 * RATE], probe.node
    probe.listen("audio")
    kind, topic = (AudioDataStamped, "audio_stamped") if stamped else (AudioData, "audio/audio")
    sound = node.create_publisher(kind, topic, 500 if stamped else qos_profile_sensor_data)
    info = node.create_publisher(AudioInfo, "audio/audio_info", 1)
    probe.start("audio_common")
    probe.wait(sound.get_subscription_count, "a subscriber")
    probe.wait_for_status("audio_common")
    if not stamped:
        probe.wait(
            lambda: (
                sound.publish(AudioData(data=bytes(8)))
                or probe.statuses("audio_common")[-1].message.startswith("has PCM")
            ),
            "a complaint",
        )
        info.publish(
            AudioInfo(channels=1, sample_rate=RATE, sample_format="S16LE", coding_format=coding)
        )
        probe.wait_for_status("audio_common", "running")
    start = probe.now()
    for time, data in buffers(samples, RATE, coding):
        message = AudioData(data=data)
        sound.publish(
            kind(header=probe.codec.header(start + time), audio=message) if stamped else message
        )

    def heard():
        return [probe.codec.decode("audio", each) for each in probe.heard["audio"]]

    probe.wait(lambda: sum(len(each.samples) for each in heard()) > 1.7 * RATE, "the sound")
    blocks = heard()
    first = round((blocks[0].time - start) * RATE) if stamped else 0
    decoded = np.concatenate([block.samples[:, 0] for block in blocks])[4000:24_000]
    assert np.corrcoef(decoded, samples[first + 4000 :][:20_000])[0, 1] > 0.98
