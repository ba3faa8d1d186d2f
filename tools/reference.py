"""An MkDocs hook that fills the reference pages from the code."""

from robot_dancer.settings import Settings


def _parameters() -> str:
    lines = []
    for node, section in Settings().sections().items():
        lines += [f"## {node}", "", str(section.__doc__).splitlines()[0], ""]
        if section.parameters():
            lines += ["| Name | Default | Values | Meaning |", "|---|---|---|---|"]
        for name, parameter in section.parameters().items():
            values = " to ".join(map(str, parameter.limits or ())) or ", ".join(parameter.choices)
            default = str(parameter.default).lower() or '""'
            lines.append(f"| `{name}` | `{default}` | {values} | {parameter.description} |")
        lines.append("")
    return "\n".join(lines)


def on_page_markdown(markdown: str, **_: object) -> str:
    """Put the table of parameters where a page asks for it."""
    return markdown.replace("<!-- parameters -->", _parameters())
