"""Water and gas as IDAES property packages, in plain algebra."""

from .docstrings import show_docstrings
from .fuels import FUELS, FlueGas, Fuel, flue_gas
from .gas import GasParameterBlock
from .humid_air import humid_air_composition
from .water import WaterParameterBlock

__all__ = [
    "FUELS",
    "FlueGas",
    "Fuel",
    "GasParameterBlock",
    "WaterParameterBlock",
    "flue_gas",
    "humid_air_composition",
]

show_docstrings(GasParameterBlock, WaterParameterBlock)
