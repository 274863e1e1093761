"""The sections of docs/validation.md. Each function compares finwatt with one reference.

The published rows, the points and most comparisons are those of the tests, so they are imported.
"""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[2] / "tests"))
