"""Making `help()` say what a block is."""

from inspect import getdoc
from typing import Any


def show_docstrings(*candidates: Any) -> None:
    """IDAES makes `Foo` from `FooData` with a list of its options, but without its docstring."""
    for block in candidates:
        if data := getattr(block, "_ComponentDataClass", None):
            block.__doc__ = f"{getdoc(data)}\n\n{getdoc(block)}"
