from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from robot_dancer import RobotDancerError
from robot_dancer.files.xml_file import parse_xml


@given(st.lists(st.sampled_from(["<a>", "</a>", "<b:c d='", "'/>", "&x;", "<!DOCTYPE a>", "é"])))
def test_any_text_is_read_or_refused(pieces):
    with suppress(RobotDancerError):
        assert parse_xml("".join(pieces), "").tag in ("a", "b:c")


def test_what_tinyxml_forgives_is_forgiven():
    text = "<a>R&D <!-- gz topic --echo & <b> -->&lt;<![CDATA[<!-- & -->]]></a>"
    assert parse_xml(text, "").text == "R&D <<!-- & -->"


def test_a_prefix_need_not_be_declared():
    assert parse_xml('<a gz:kind="b"/>', "").attrib == {"gz:kind": "b"}


def test_an_entity_is_never_expanded():
    with pytest.raises(RobotDancerError, match="declares an XML entity"):
        parse_xml('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "")
