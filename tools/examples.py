"""A Griffe extension that has each docstring's example set as code."""

from typing import Any

import griffe


class ExamplesAsCode(griffe.Extension):
    """Griffe reads doctests only under the heading `Examples`, and prose under `Example`."""

    def on_instance(self, *, obj: griffe.Object, **_: Any) -> None:
        """Change the heading."""
        if obj.docstring:
            obj.docstring.value = obj.docstring.value.replace("\nExample:\n", "\nExamples:\n")
