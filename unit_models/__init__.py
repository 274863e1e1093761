"""IDAES unit models and their costing blocks."""

from ..properties.docstrings import show_docstrings
from .air_cooled_condenser import AirCooledCondenser
from .boiler import Boiler
from .ceramics import MATERIALS, Material
from .combustor import Combustor
from .condensing_exchanger import CondensingExchanger
from .costing import FlueGasCosting, PlantCosting
from .feedwater_heater import FeedwaterHeater
from .fired_boiler import FiredBoiler
from .flue_gas_condenser import FlueGasCondenser
from .gas_machines import Compressor, GasTurbine
from .hrsg import Economizer, Evaporator, Reheater, Superheater
from .junctions import Deaerator, Mixer, Splitter
from .pump import Pump
from .quench import Scrubber, SprayCooler
from .recuperator import Recuperator
from .steam_turbine import SteamTurbine
from .water_exchanger import WaterExchanger

__all__ = [
    "MATERIALS",
    "AirCooledCondenser",
    "Boiler",
    "Combustor",
    "Compressor",
    "CondensingExchanger",
    "Deaerator",
    "Economizer",
    "Evaporator",
    "FeedwaterHeater",
    "FiredBoiler",
    "FlueGasCondenser",
    "FlueGasCosting",
    "GasTurbine",
    "Material",
    "Mixer",
    "PlantCosting",
    "Pump",
    "Recuperator",
    "Reheater",
    "Scrubber",
    "Splitter",
    "SprayCooler",
    "SteamTurbine",
    "Superheater",
    "WaterExchanger",
]

show_docstrings(*(globals()[name] for name in __all__))
