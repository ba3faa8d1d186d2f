"""CPU and memory of the whole graph in one process, in real time, without simulator or page."""

import argparse
import resource
import time

from robot_dancer.files import read_settings
from robot_dancer.show import ShowConfig
from robot_dancer_nodes.commands.environment import prepare_ros
from robot_dancer_nodes.commands.show import perform, started

MOST_CPU = 0.5
MOST_MEGABYTES = 600


def main() -> None:
    """Print the figures, and exit with 1 if one is over its budget."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--method", default="default")
    parser.add_argument("--seconds", type=float, default=45)
    arguments = parser.parse_args()
    prepare_ros()
    settings = read_settings().with_beat_method(arguments.method)
    settings = settings.changed("audio_file", seconds=arguments.seconds)
    with started(
        ShowConfig(audio="built-in", skeleton="built-in", robot="none"), settings
    ) as running:
        source = running.nodes[0]
        leads: list[float] = []
        source.listen("beat", lambda beat: leads.append(beat.time - source.now()))
        began, spent = time.monotonic(), time.process_time()
        perform(running)
        cpu = (time.process_time() - spent) / (time.monotonic() - began)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"CPU:        {cpu:.0%} of one core")
    print(f"Memory:     {megabytes:.0f} MB at most")
    print(f"Lead:       beats arrived {min(leads):.3f} to {max(leads):.3f} s ahead")
    raise SystemExit(int(cpu > MOST_CPU or megabytes > MOST_MEGABYTES))


if __name__ == "__main__":
    main()
