"""Keys, numbers, ranges and choices as they are typed, checked against a flowsheet."""

from typing import Any

from ..flowsheets.base import Flowsheet, Key
from ..unit_models.declarations import Option
from .errors import InputError, suggestion
from .plan import Span, breaches, clipped, show_span
from .quantities import to_si

_SITE = "give the site's own pressure, as in ambient.pressure = '91 kPa'."
_FINS = "limit condenser.fin_density, as in '12 fpi'; other units have a fin_pitch."
# What engineers look for, and no key is near in spelling.
_HINTS = {
    **dict.fromkeys(("elevation", "altitude"), _SITE),
    **dict.fromkeys(("per_inch", "fpi"), _FINS),
    **dict.fromkeys(("fin_material", "tube_material"), "give its conductivity, and its price."),
}


def find_key(sheet: Flowsheet, name: str) -> Key:
    if name in sheet.keys:
        return sheet.keys[name]
    _refuse_choice(sheet, name)
    cure = next((hint for word, hint in _HINTS.items() if word in name), "")
    cure = cure or suggestion(
        name, [*sheet.keys, *sheet.OPTIONS], "`finwatt show CASE` lists the inputs."
    )
    raise InputError(f"unknown key {name!r}; {cure}")


def _refuse_choice(sheet: Flowsheet, name: str) -> None:
    if name in sheet.OPTIONS:
        raise InputError(f"{name} is a choice, not a quantity; give it a value, or sweep over it.")


def find_input(sheet: Flowsheet, name: str) -> Key:
    # A choice may be a key too, as a condenser's rows are.
    _refuse_choice(sheet, name)
    key = find_key(sheet, name)
    if not key.is_input:
        raise InputError(f"{name} is a result, so it is free already; name an input.")
    return key


def read_number(sheet: Flowsheet, name: str, setting: Any) -> float:
    key = find_key(sheet, name)
    number = to_si(name, setting, key.shown_in)
    if breaches(number, key.bounds, 1e-12):
        raise InputError(
            f"{name} = {str(setting).strip()!r} is not possible; give {show_span(key, key.bounds)}."
        )
    return clipped(number, key.bounds)


def read_range(sheet: Flowsheet, name: str, ends: list[Any]) -> Span:
    find_input(sheet, name)
    if len(ends) != 2:
        raise InputError(f"the range of {name}, {ends}, needs two ends; write [LOW, HIGH].")
    low, high = ends
    span = read_number(sheet, name, low), read_number(sheet, name, high)
    if span[0] >= span[1]:
        raise InputError(
            f"the range of {name}, {low} to {high}, is empty; put the lower end first."
        )
    return span


def read_choice(key: str, setting: Any, option: Option) -> Any:
    if type(setting) is type(option.default) and setting in option.allowed:
        return setting
    word = str(setting).strip().lower().removesuffix(".0")
    allowed = {str(entry).lower(): entry for entry in option.allowed}
    if word in allowed:
        return allowed[word]
    if isinstance(option.allowed, range):
        cure = f"give a whole number from {option.allowed[0]} to {option.allowed[-1]}"
    else:
        cure = f"choose from {', '.join(allowed)}"
    raise InputError(f"{key} = {setting!r} is not on offer; {cure}.")
