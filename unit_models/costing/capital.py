"""The variable by which IDAES collects a unit's installed cost."""

from typing import Any

from pyomo.environ import Constraint, Var

from ...solver.algebra import Num
from .netl import ACCOUNTS_YEAR

STEEL, ALUMINIUM = 7850.0, 2700.0
"""Densities in kg/m³, for what is priced by its mass."""
FOOT = 0.3048


def add_capital(block: Any, cost: Any) -> None:
    currency = block.costing_package.base_currency
    block.capital_cost = Var(initialize=1e6, bounds=(0, None), units=currency, doc="Installed cost")
    block.capital_cost_constraint = Constraint(expr=block.capital_cost == cost)


def add_dollars(block: Any, cost: Num, year: int = ACCOUNTS_YEAR) -> None:
    """Set the capital from a plain number of that year's dollars."""
    prices = block.costing_package
    add_capital(block, cost * prices.dollar_of(year) * prices.base_currency)
