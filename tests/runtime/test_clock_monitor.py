"""Reports from another machine, which come late or are stamped wrongly."""

import pytest

from robot_dancer.chain.local_show import LocalHost
from robot_dancer.diagnostics import OK, Diagnostics, Status
from robot_dancer.routes import NODES
from robot_dancer.runtime.bus import Bus
from robot_dancer.runtime.clock_monitor import ClockMonitor
from robot_dancer.runtime.host import BOOTED_AT, booted_at
from robot_dancer.settings.schema import Section


@pytest.mark.parametrize(
    ("is_here", "ages", "said"),
    [
        (False, [0.301, 0.3, 0.32, 0.302], "clock skew of -0.300 s at singer"),
        (False, [-0.1, -0.05, 0.2, -0.02], "clock skew of +0.100 s at singer"),
        (False, [0.001, 0.002, 0.3, 0.001], "running"),
        (False, [4, 3, 2, 1], "running"),  # paused
        (False, [0.09, 0.05, 0.31, 0.12], "running"),  # busy
        (True, [0.3, 0.3, 0.3, 0.3], "running"),
    ],
)
def test_only_a_steady_offset_from_another_machine_is_a_skew(is_here, ages, said):
    host = LocalHost(NODES["rviz_publisher"], Section(), bus := Bus())
    host.now = lambda: 100.0
    ClockMonitor(host)
    readings = {BOOTED_AT: str(booted_at() - 1000 * (not is_here))}
    for age in ages:
        host.give(Diagnostics(100 - age, (Status("singer", OK, "running", readings),)))
        bus.take_turn()
    assert host.status.present()[1].partition(";")[0] == said
