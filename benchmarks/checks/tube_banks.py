"""The water-cooled bank and its plants beside Goel (2012) and Samuelson (2008)."""

import goel2012
import pandas as pd
import wall_references
from kessen2012 import BTU_PER_HOUR
from test_goel2012 import spray_errors

from finwatt.studies import simulate, sweep

from .running import solved
from .section import Check, Kind, Section, spread, table, worst

TABLES = {5: "Saturated, 20 ft", 31: "Saturated, 12 ft", 34: "Hot and dry", 10: "Hot, partly wet"}
QUANTITIES = {
    "duty": "Duty, %",
    "condensate": "Condensate, %",
    "gas out": "Leaving gas, °F",
    "water out": "Leaving water, °F",
    "dry share": "Dry share, points",
    "gas loss": "Gas loss, %",
    "water loss": "Water loss, %",
    "capital": "Capital, %",
}
# Goel's Table A.2: the bank's duty in kBtu/h, and the power gained in kW.
GAINS = {66761: 1494, 86471: 1932, 135518: 3028, 169396: 3790, 224244: 4896, 257084: 6372}
FEEDWATER = " ".join(f"feedwater-{arrangement}" for arrangement in goel2012.ARRANGEMENTS)


def banks():
    errors = goel2012.bank_errors(goel2012.rated_banks())
    groups = {name: errors[errors.table == number] for number, name in TABLES.items()}
    rows = [
        (name, *(spread(g[key], 1, "") if g[key].notna().any() else "" for g in groups.values()))
        for key, name in QUANTITIES.items()
    ]
    wet, hot = errors[errors.table.isin([5, 31])] / 100, groups[TABLES[34]] / 100
    error = f"Duty {spread(wet.duty)} in saturated gas, {spread(hot.duty)} in hot, dry gas"
    against, spray = f"Goel's {len(errors)} banks", spray_errors()
    return Section(
        "Goel's banks",
        [
            f"`condensing-exchanger-goel2012` beside {against}, with nothing fitted.",
            table(("Quantity", *(f"{name} ({len(g)})" for name, g in groups.items())), rows),
            """In his hot cases the water gains more heat than the gas gives up. That is one of
            [two errors](condensing-exchanger.md#goels-two-errors) of his which finwatt does not
            repeat. The spray cooler is compared with the flows of his Table A.3.""",
        ],
        [
            Check("CondensingExchanger condensing-exchanger", Kind.SOURCE, against, error),
            Check(
                "SprayCooler",
                Kind.SOURCE,
                f"Goel's {len(spray)} spray flows",
                f"Water flow {spread(spray)}",
            ),
            Check(
                "FlueGasCosting", Kind.SOURCE, against, f"Capital {spread(errors.capital / 100)}"
            ),
            Check(
                FEEDWATER,
                Kind.NOTHING,
                "Only their units; [his profits](feedwater-heating.md#goels-ranking) are in error",
                "",
            ),
        ],
    )


def pilot_rig():
    errors, rig = goel2012.stages(), solved(simulate("condensing-rig")).values
    dry, ratios = errors.iloc[:3], 1 + errors.duty.iloc[3:] / 100
    gas, water = (worst(dry[f"{side} out"], 1, "°F") for side in ("gas", "water"))
    acid = 1 - rig["stage6.so3_outlet_fraction"] / rig["gas.so3_fraction"]
    rows = [
        ("Water caught", f"{100 * rig['rig.recovery']:.0f} %", "About 80 %"),
        ("Vapour left in the gas", f"{100 * rig['rig.outlet_water_fraction']:.1f} %", "2 to 5 %"),
        ("Acid caught", f"{100 * acid:.1f} %", "About 80 %"),
    ]
    return Section(
        "Samuelson's rig",
        [
            f"""Each of his six stages is rated from the inlet in his design table. The three dry
            ones err by {gas} in the gas and {water} in the water at worst. The three wet ones pass
            {ratios.min():.1f} to {ratios.max():.1f} times his heat, as his sizing leaves out mass
            transfer on purpose. `condensing-rig` chains the six:""",
            table(("Quantity", "finwatt", "He measured"), rows),
            """He measured at other inlets, and the cold water sets most of the recovery, so this is
            weak evidence, and is not classed as a measurement. The
            [acid estimate](condensing-exchanger.md#acid) leaves out mist.""",
        ],
        [
            Check(
                "CondensingExchanger condensing-rig",
                Kind.SOURCE,
                "Samuelson's three dry stages",
                f"Leaving gas {gas}; water {water}",
            )
        ],
    )


def wall():
    duct = wall_references.duct_errors()
    return Section(
        "The condensing wall",
        [
            """`FlueGasCondenser` and `CondensingExchanger` share these equations. We have no fully
            specified measurement of a water-cooled bank, and none of its acid.""",
            f"""Three measured tests of laminar humid air on a cold plate
            (Chrias75/condensation-model) give errors in condensate of
            {", ".join(map(worst, duct))}, from the wettest air to the driest. The data scatter by
            2, 5 and 8 %. The film coefficient is taken from the measured cooling, so this tests
            only the analogy of heat and mass transfer.""",
            f"""A worked example cools saturated steam and CO2 at 3.1 bar (example 13.5 in FOSSEE's
            Scilab textbook companions). With all condensate leaving cold, the error in heat is
            {worst(wall_references.steam_and_co2_error())}. Steam tables give 1.9 % more than the
            example too; the rest is the ideal gas. It tests the enthalpies, not the surface.""",
        ],
        [
            Check(
                "CondensingExchanger",
                Kind.NOTHING,
                "Its acid estimate",
                "",
            )
        ],
    )


def gains(changes, free):
    """At his low-pressure heaters and a fixed steam flow, the gross power that the bank gains."""
    his = {f"heater{n}.shell_pressure": f"{p} kPa" for n, p in {1: 30, 2: 80, 3: 165}.items()}
    his |= {"boiler.steam_flow": "520 kg/s", "exchanger.wall_thickness": "3 mm"}
    his |= {"ambient.temperature": "5 degC", "condenser.backpressure": "5 kPa"}
    duties = [15e6, *(1e3 * BTU_PER_HOUR * duty for duty in GAINS)]
    result = sweep(
        "coal-plant",
        points=pd.DataFrame({"exchanger.duty [W]": duties}),
        set=his | changes,
        free=["exchanger.duct_length", "condenser.cells", free],
    )
    power = solved(result).tables["points"]["plant.gross_power"].to_numpy()
    # No bank is without surface, but the gain is straight while the first heater has steam.
    none = power[0] - duties[0] * (power[1] - power[0]) / (duties[1] - duties[0])
    return (power[1:] - none) / 1e6


def warmer_feedwater():
    ideal = gains({"lp4_turbine.exhaust_loss": "0 J/kg"}, "lp4_turbine.included_loss")
    small = gains({"lp4_turbine.annulus_area": "36 m^2"}, "lp4_turbine.annulus_loading")
    his = [kilowatts / 1e3 for kilowatts in GAINS.values()]
    rows = [
        (f"{duty * BTU_PER_HOUR / 1e3:.1f}", *(f"{gain:.2f}" for gain in three))
        for duty, *three in zip(GAINS, his, ideal, small, strict=True)
    ]
    header = ("Bank's duty, MW", "Goel, MW", "With no exhaust loss", "With an annulus of 36 m²")
    error = f"{spread(ideal / his - 1, 0)} with no exhaust loss; "
    error += f"{spread(small / his - 1, 0)} with a small annulus"
    return Section(
        "What warmer feedwater is worth",
        [
            """Goel's Table A.2 gives the power that a bank gains by displacing bleeds, in a 600 MW
            unit with wet cooling. Here [`coal-plant`](whole-plants.md#coal-plant) has his three
            lowest heaters, a fixed steam flow and a back-pressure of 5 kPa.""",
            table(header, rows),
            f"""Without an exhaust loss the error is {spread((ideal / his - 1)[:4], 0)}, while only
            the first bleed is displaced. His turbine is not given, and a less efficient or more
            loaded last stage would close that gap: a small annulus halves the gain, as the added
            steam raises the loss of all. In the last two rows he takes the second heater out, so
            the third must draw dearer steam; here it stays in service.""",
        ],
        [Check("coal-plant", Kind.SOURCE, "Only Goel's gain from warmer feedwater", error)],
    )
