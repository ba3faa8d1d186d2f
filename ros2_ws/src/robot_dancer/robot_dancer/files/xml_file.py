"""XML as people and robots' tools write it, read within limits."""

import re
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from robot_dancer.errors import RobotDancerError

_DEEPEST, _MOST_ELEMENTS = 200, 2_000_000
_LOOSE_XML = re.compile(r"(<!\[CDATA\[.*?(?:\]\]>|\Z))|<!--.*?(?:-->|\Z)|&(?!#?\w{1,40};)", re.S)


def _strict(loose: re.Match[str]) -> str:
    """Escape a lone ampersand, and leave only the lines of a comment."""
    return loose[1] or ("&amp;" if loose[0] == "&" else "\n" * loose[0].count("\n"))


def parse_xml(text: str, wanted: str) -> Element:
    """Read XML as TinyXML does: a comment may hold `--`, and a prefix need not be declared.

    Args:
        text: The document. Its tags are kept as they are written, with no namespace added.
        wanted: What the user should give instead, for an error.
    """
    builder, parser, depth = TreeBuilder(), expat.ParserCreate(), 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        if (depth := depth + 1) > _DEEPEST:
            raise RobotDancerError(f"nests over {_DEEPEST} elements; give {wanted}")
        builder.start(tag, attributes)

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag)

    def refuse(*_: object) -> None:
        raise RobotDancerError("declares an XML entity, which is not read; write its text out")

    if text.count("<") > 2 * _MOST_ELEMENTS:
        raise RobotDancerError(f"has over {_MOST_ELEMENTS} elements; split it")
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.EntityDeclHandler = builder.data, refuse
    try:
        parser.Parse(_LOOSE_XML.sub(_strict, text).lstrip(), True)
    except expat.ExpatError as error:
        raise RobotDancerError(f"is not XML ({error}); give {wanted}") from None
    return builder.close()
