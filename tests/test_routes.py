import pkgutil
import subprocess
import sys
from pathlib import Path

import pytest

import robot_dancer_nodes
from robot_dancer import routes
from robot_dancer.runtime.part import Part
from robot_dancer.settings import Settings


def test_the_table_loads_with_the_standard_library_alone():
    library = str(Path(routes.__file__).parents[1])
    code = f"import sys; sys.path.append({library!r}); import robot_dancer.routes"
    subprocess.run([sys.executable, "-I", "-S", "-c", code], check=True)


def test_each_executable_and_each_section_of_the_settings_is_a_row():
    files = {path.stem for path in Path(robot_dancer_nodes.__file__).parent.glob("[!_]*.py")}
    assert files | set(Settings().sections()) <= set(routes.NODES)


@pytest.mark.parametrize("name", [name for name, row in routes.NODES.items() if row.part])
def test_each_row_names_a_part_that_has_its_handlers_and_its_parameters(name):
    row, part = routes.NODES[name], pkgutil.resolve_name(routes.NODES[name].part)
    assert issubclass(part, Part)
    handlers = {route.handler for route in row.takes if route.handler and not row.factory}
    assert handlers <= set(dir(part))
    assert set(row.adjustable) <= set(Settings().section(name).parameters())


def test_each_condition_names_a_parameter_and_values_that_it_takes():
    for name, row in routes.NODES.items():
        for parameter, *values in (route.when for route in row.takes + row.gives if route.when):
            for value in values or ["any text"]:
                Settings().changed(name, **{parameter: value})


def test_beats_need_only_the_tempo_nodes_and_chords_need_beats():
    assert routes.upstream(routes.BEAT) == ["visual_tempo", "audio_tempo", "beat_tracker"]
    assert routes.upstream(routes.CHORD) == [*routes.upstream(routes.BEAT), "chord_classifier"]


@pytest.mark.parametrize(("record", "count"), [(False, 3), (True, 4)])
def test_a_recording_waits_for_each_node_that_takes_sound(record, count):
    names = routes.select_nodes("song.wav", "", "sim", viewer=True, record=record)
    assert routes.subscriber_count(routes.AUDIO, names) == count
    assert "visual_tempo" not in names
