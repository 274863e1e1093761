"""What a section of the page is, and how its numbers are written."""

from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple

import numpy as np


class Kind(Enum):
    """The class of a reference, the strongest first."""

    MEASUREMENT = "Measurement"
    SIMULATOR = "Another simulator"
    SOURCE = "The source's own model"
    STANDARD = "Nothing but a standard"
    LIBRARY = "Nothing but a library"
    BY_HAND = "Nothing but a sum by hand"
    NOTHING = "Nothing"


class Check(NamedTuple):
    """A row of the opening table, for each of the classes or cases in `subjects`."""

    subjects: str
    kind: Kind
    against: str
    error: str


class Section(NamedTuple):
    """Each of its `parts` is a paragraph or a table."""

    title: str
    parts: Sequence[str]
    checks: Sequence[Check] = ()


def table(header, rows):
    lines = ["| " + " | ".join(map(str, row)) + " |" for row in (header, *rows)]
    return "\n".join([lines[0], "|" + "---|" * len(header), *lines[1:]])


def finite(errors):
    """As one flat array, without the gaps where the source printed no figure."""
    flat = np.asarray(errors, dtype=float).ravel()
    return flat[~np.isnan(flat)]


def signed(number, digits=1):
    text = f"{number:+.{digits}f}"
    return text[1:] if float(text) == 0 else text.replace("-", "\N{MINUS SIGN}")


def _in(unit, errors):
    return finite(errors) * (100 if unit == "%" else 1)


def worst(errors, digits=1, unit="%"):
    """The error that is greatest in size. For "%", errors are fractions."""
    return f"{signed(max(_in(unit, errors), key=abs), digits)} {unit}"


def spread(errors, digits=1, unit="%"):
    numbers = _in(unit, errors)
    ends = dict.fromkeys(signed(end, digits) for end in (numbers.min(), numbers.max()))
    return f"{' to '.join(ends)} {unit}".strip()


def mean_size(errors, digits=1, unit="%"):
    return f"{abs(_in(unit, errors)).mean():.{digits}f} {unit}"


def tiny(errors):
    """The greatest size of relative errors that are too small for per cent."""
    return f"{abs(finite(errors)).max():.0e}".replace("e-0", "e-").replace("0e+00", "0")
