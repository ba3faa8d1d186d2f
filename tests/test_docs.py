import doctest
import inspect
from pathlib import Path

import pytest

from robot_dancer.settings.schema import Section
from tests.released.surface import lookup, public_names
from tools.graph_page import page

DOCS = Path(__file__).parents[1] / "docs"
PUBLIC = {lookup(module, name).__qualname__: (module, name) for module, name in public_names()
          if callable(lookup(module, name))}  # fmt: skip


def test_the_graphs_page_is_what_the_routing_table_gives():
    assert (DOCS / "graph.md").read_text() == page(), "python -m tools.graph_page > docs/graph.md"


@pytest.mark.parametrize("name", PUBLIC)
def test_each_public_name_has_an_example(name):
    thing = lookup(*PUBLIC[name])
    if inspect.isclass(thing) and issubclass(thing, Section):
        assert all(each.description for each in thing.parameters().values())
    else:
        assert doctest.DocTestParser().get_examples(thing.__doc__)


def test_the_reference_holds_every_public_name():
    pages = (DOCS / "api").glob("*.md")
    lines = [line for path in pages for line in path.read_text().splitlines()]
    modules = [line.removeprefix("::: ") for line in lines if line.startswith("::: ")]
    shown = {id(lookup(module, name)) for module, name in public_names() if module in modules}
    assert [name for name, place in PUBLIC.items() if id(lookup(*place)) not in shown] == []
