"""What it takes to write a unit of your own; docs/idaes.md has an example."""

from .base import Count, Finding, Input, Option, Requirement, UnitData, bare, unit_config
from .states import enthalpy_flow, estimate_state, mass_flow

__all__ = [
    "Count",
    "Finding",
    "Input",
    "Option",
    "Requirement",
    "UnitData",
    "bare",
    "enthalpy_flow",
    "estimate_state",
    "mass_flow",
    "unit_config",
]
