import shutil
from unittest import mock

import pytest
import yaml
from rosbags.highlevel import AnyReader

from robot_dancer import RobotDancerError
from robot_dancer.messages.bag_types import make_message, typestore
from robot_dancer.routes import AUDIO, ROBOT_DESCRIPTION
from tests.support.bags import read_bag, write_events
from tests.support.system import files_of_at_most


def write(bag, topic, time, **fields):
    data = typestore().serialize_cdr(make_message(topic.type, **fields), topic.type)
    bag.write(f"/{topic.name}", topic, time, bytes(data))


@pytest.mark.parametrize("name", ["bag", "bag.mcap"])
def test_each_topic_is_stored_with_its_quality_of_service(song, tmp_path, name):
    bag = write_events(tmp_path / name, list(song.blocks())[:2])
    write(bag, ROBOT_DESCRIPTION, 2, data="<robot/>")
    bag.close()
    with AnyReader([tmp_path / name]) as reader:
        offers = {each.topic: each.ext.offered_qos_profiles[0] for each in reader.connections}
    assert {t: (q.reliability.name, q.durability.name, q.depth) for t, q in offers.items()} == {
        "/audio": ("RELIABLE", "VOLATILE", 2000),
        "/robot_description": ("RELIABLE", "TRANSIENT_LOCAL", 1),
    }


@pytest.mark.parametrize("name", ["bag", "bag.mcap"])
def test_a_full_disk_leaves_a_whole_bag_that_goes_on_once_there_is_room(song, tmp_path, name):
    bag = write_events(tmp_path / name, list(song.blocks())[:60])
    write(bag, ROBOT_DESCRIPTION, 60, data="<robot/>")
    full_disk = files_of_at_most(bag.files[0].stat().st_size + 999)
    with full_disk, pytest.raises(RobotDancerError, match="too large"):
        write(bag, AUDIO, 61, samples=song.samples[:50_000].astype("f4"))
    before = len(read_bag(tmp_path / name)["/audio"])
    assert 25 < before == bag.message_count <= 60

    nearly_full = shutil.disk_usage(tmp_path)._replace(free=4096)
    with mock.patch("shutil.disk_usage", return_value=nearly_full):
        bag.resume(70)
    write(bag, AUDIO, 71)
    assert (bag.is_open, len(bag.files)) == (False, 1)
    bag.resume(80)
    write(bag, AUDIO, 81)
    bag.close()
    second = read_bag(bag.files[1])
    assert (second["/robot_description"][0].data, len(second["/audio"])) == ("<robot/>", 1)
    assert bag.files[1].name == "bag_1.mcap"
    if name == "bag":
        assert len(read_bag(tmp_path / name)["/audio"]) == before + 1
        (metadata,) = yaml.safe_load((tmp_path / "bag/metadata.yaml").read_text()).values()
        assert [file["message_count"] for file in metadata["files"]] == [before, 2]
