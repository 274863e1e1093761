"""From units as engineers type them to pint's spelling."""

import re
import unicodedata

from .errors import InputError

# No other unit that a key could have differs from one of these in letter case alone.
_ANY_CASE = (
    "m mm cm km in inch ft s sec min h hr hour day yr year kg g lb klb t tonne K degC degF degR "
    "Pa hPa kPa GPa bar mbar atm psi ksi torr inHg mmHg inH2O mmH2O cmH2O ftH2O kgf lbf "
    "W kW GW hp J kJ GJ Wh kWh GWh Btu kBtu kcal L gal kgal deg rad ppm percent USD kUSD fpi"
)
_NAMES = {
    **{name.lower(): name for name in _ANY_CASE.split()},
    **dict.fromkeys(("c", "celsius"), "degC"),
    **dict.fromkeys(("f", "fahrenheit"), "degF"),
    **dict.fromkeys(("lbm", "lbs"), "lb"),
    **dict.fromkeys(("cfm", "acfm"), "(ft^3/min)"),
    "r": "degR",
    "kelvin": "K",
    "hrs": "h",
    "psid": "psi",
    "klbm": "klb",
    "pph": "(lb/h)",
    "kpph": "(klb/h)",
    "gpm": "(gal/min)",
    "fpm": "(ft/min)",
    "mmbtu": "megaBtu",
}
_AFTER_MEGA = {name.lower(): name for name in ("W", "Wh", "Pa", "J")}
_ROMAN_THOUSAND = "M is a thousand in US practice and a million in SI"
_AMBIGUOUS = {
    "mbtu": f"{_ROMAN_THOUSAND}; write kBtu or MMBtu",
    **dict.fromkeys(("mlb", "mlbm", "mlbs"), f"{_ROMAN_THOUSAND}; write klb or lb"),
    "mgal": f"{_ROMAN_THOUSAND}; write kgal or gal",
    **dict.fromkeys(
        ("ton", "tons", "tph"), "a ton may be short, long or metric; write short_ton or tonne"
    ),
}
_SIGNS = str.maketrans(
    {
        "\N{MASCULINE ORDINAL INDICATOR}": "°",
        "\N{RING ABOVE}": "°",
        "\N{SUPERSCRIPT MINUS}": "-",
        "\N{MIDDLE DOT}": "*",
        "\N{DOT OPERATOR}": "*",
    }
)
_REWRITES = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in (
        (r"\*\*", "^"),
        (r"^(?:fins? ?)?(?:/|per )(m|in|inch)$", r"\1^-1"),
        (r"(?:Δ|\bdelta[ _])(?:°|deg) ?([CF])\b", lambda found: f"delta_deg{found[1].upper()}"),
        (r"(?:°|\bdeg(?:rees?)?)[ _.]*([CFKR]|celsius|fahrenheit)\b", r" \1"),
        (r"\b(in|mm|cm|ft)\.? ?(?:H2O|w\.?[cg]\b\.?)", r"\1H2O"),
        (r"\b(in|mm)\.? ?Hg", r"\1Hg"),
        (r"\b(in|ft)\.$", r"\1"),
        (r"\b([cm]?m|ft|in)\^?([23])(?!\d)", r"\1^\2 "),
        (r"(?<=[a-z])(-\d)\b", r"^\1"),
        (r"(?<=[/(])mK\b", "m K"),
        (r"(?<!\^)-(?= ?[a-z])", " "),
    )
]
_GAUGE_OR_ABSOLUTE = re.compile(
    r"(psi|m?bar|[kM]?Pa|(?:in|mm)(?:Hg|H2O)) ?\(?(?:(g|gauge)|a|abs)\)?", re.IGNORECASE
)
# Names, each with at most a one-digit power: pint would work out any arithmetic that it is given.
_SAFE = re.compile(r"(?:(?:[^\W\d]|[°%$])\w*+(?:\^-?\d(?![\d^]))?|[ */()]){0,40}")


def readings(unit: str) -> tuple[list[str], bool]:
    """What a unit may mean, in forms that differ in dimension, and whether it is a gauge's."""
    text = " ".join(unicodedata.normalize("NFKC", unit.translate(_SIGNS)).split())
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    pressure = _GAUGE_OR_ABSOLUTE.fullmatch(text)
    text = re.sub(r"[^\W\d]\w*", _name, pressure[1] if pressure else text).strip()
    is_gauge = bool(pressure and pressure[2])
    # In "W/m2 K", all that follows the stroke divides.
    above, *below = text.split("/")
    grouped = "/".join([above, *(f"({part})" for part in below)])
    return [text, grouped] if _SAFE.fullmatch(text) else [], is_gauge


def _name(found: re.Match[str]) -> str:
    name, folded = found[0], found[0].lower()
    if folded in _AMBIGUOUS:
        raise InputError(f"{name} is ambiguous, since {_AMBIGUOUS[folded]}.")
    if folded.startswith("m") and (base := _AFTER_MEGA.get(folded[1:])):
        if name[0] == "m" and name[1:] != base:
            raise InputError(
                f"{name} is ambiguous, since m is milli and M is mega; write M{base} or m{base}."
            )
        return name[0] + base
    return name if name == "Mm" else _NAMES.get(folded, name)
