"""Writing a block as an NL file, in which shared parts stay shared.

Pyomo's writer walks every expression anew for each solve, and spells out a shared part wherever it
is used. For a plant, that takes far longer than the solve.
"""

import math
import operator
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any, TextIO

import casadi
from pyomo.common.errors import InfeasibleConstraintException
from pyomo.environ import Constraint, maximize, value
from pyomo.repn.plugins.nl_writer import NLWriter

from .graph import Graph, arguments_of
from .outcome import active_objective
from .scaling import scaling_factors
from .translate import NotAlgebraicError, Tape

_NAMED_CODES = {
    **{"floor": 13, "ceil": 14, "fabs": 15, "tanh": 37, "tan": 38, "sqrt": 39, "sinh": 40},
    **{"sin": 41, "log10": 42, "log": 43, "exp": 44, "cosh": 45, "cos": 46, "atanh": 47},
    **{"atan": 49, "asinh": 50, "asin": 51, "acosh": 52, "acos": 53},
}
_CODES = {
    **{operator.add: 0, operator.mul: 2, operator.truediv: 3, operator.pow: 5},
    **{getattr(casadi, name): code for name, code in _NAMED_CODES.items()},
}
_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Written:
    """What is in a file, in the file's order, and the factors by which it is scaled."""

    variables: list[Any]
    constraints: list[Any]
    x_factors: list[float]
    g_factors: list[float]
    objective_factor: float
    is_scaled: bool
    """Whether every constraint has a factor of its own."""
    libraries: list[str] = field(default_factory=list)


class NlFile:
    """Writes a block as it now stands. A named expression must not change between writes."""

    def __init__(self, block: Any) -> None:
        self.tape = Tape()
        self._block = block
        # Asking a constraint for its body builds a new one each time.
        self._parts: dict[int, tuple[Any, Any]] = {}

    def write(self, stream: TextIO) -> Written:
        """Raises `InfeasibleConstraintException` if what is fixed already breaks a constraint."""
        objective = active_objective(self._block)
        factors = scaling_factors(self._block)
        try:
            rows, folded = self._folded(0.0 if objective is None else objective.expr)
        except NotAlgebraicError:
            return _write_by_pyomo(self._block, stream, factors)
        goal, *bodies = folded.outputs
        kept = []
        for (constraint, span), body in zip(rows, bodies, strict=True):
            if body not in folded.numbers:
                kept.append((constraint, span, body))
            elif not _holds(folded.numbers[body], span, factors.get(constraint, 1.0)):
                raise InfeasibleConstraintException(f"What is fixed breaks {constraint.name}")
        written = Written(
            folded.variables,
            [constraint for constraint, _, _ in kept],
            [factors.get(variable, 1.0) for variable in folded.variables],
            [factors.get(constraint, 1.0) for constraint, _, _ in kept],
            1.0 if objective is None else factors.get(objective, 1.0),
            all(constraint in factors for constraint, _ in rows),
        )
        is_maximized = objective is not None and objective.sense == maximize
        spans, slots = [span for _, span, _ in kept], [body for _, _, body in kept]
        lines = _lines(folded, written, spans, slots, goal, is_maximized)
        stream.write("\n".join(lines) + "\n")
        return written

    def equations(self) -> list[tuple[Any, list[int]]]:
        """Each active equation, with the numbers of the variables in it that can move."""
        rows, folded = self._folded(0.0, keep_zeros=True)
        can_move = [v.lb is None or v.lb != v.ub for v in folded.variables]
        return [
            (constraint, [column for column in folded.columns(body) if can_move[column]])
            for (constraint, (low, high)), body in zip(rows, folded.outputs[1:], strict=True)
            if low == high
        ]

    def _folded(
        self, goal: Any, keep_zeros: bool = False
    ) -> tuple[list[tuple[Any, tuple[float, float]]], "_Folded"]:
        rows, bodies = [], []
        for constraint in self._block.component_data_objects(Constraint, active=True):
            relation = constraint.expr
            if id(relation) not in self._parts:
                self._parts[id(relation)] = relation, constraint.to_bounded_expression()
            low, body, high = self._parts[id(relation)][1]
            rows.append((constraint, _span(low, high)))
            bodies.append(body)
        return rows, _Folded(Graph([goal, *bodies], self.tape), keep_zeros)


class _Folded:
    """A graph in which all that no free variable enters is worked out, as `numbers`."""

    def __init__(self, graph: Graph, keep_zeros: bool) -> None:
        """With `keep_zeros`, a variable still enters a product whose other factor is now zero."""
        self.outputs = graph.outputs
        self.numbers = numbers = dict(graph.tape.constants)
        free = {}
        for slot, leaf in zip(graph.leaf_slots, graph.leaves, strict=True):
            if leaf.is_variable_type() and not leaf.fixed:
                free[slot] = leaf
            else:
                numbers[slot] = float(value(leaf))
        operations = []
        for kind, (slot, left, right) in zip(graph.kinds.tolist(), graph.rows(), strict=True):
            function = graph.functions[kind]
            first, second = numbers.get(left), numbers.get(right)
            if first is not None and second is not None:
                numbers[slot] = _apply(function, first, second)
            elif function is operator.mul and 0 in (first, second) and not keep_zeros:
                numbers[slot] = 0.0
            else:
                operations.append((slot, function, (left, right)[: arguments_of(function)]))

        self.uses = uses = Counter(graph.outputs)
        for slot, _, arguments in reversed(operations):
            if slot in uses:
                for argument in arguments:
                    uses[argument] += 1
        self.operations = [operation for operation in operations if operation[0] in uses]
        self.variable_slots = [slot for slot in free if slot in uses]
        self.variables = [free[slot] for slot in self.variable_slots]
        # One bit for each variable that enters a slot.
        self._bits = bits = {slot: 1 << place for place, slot in enumerate(self.variable_slots)}
        for slot, _, arguments in self.operations:
            bits[slot] = bits.get(arguments[0], 0) | bits.get(arguments[-1], 0)

    def columns(self, slot: int) -> list[int]:
        """The places of the variables that enter a slot."""
        bits, found = self._bits.get(slot, 0), []
        while bits:
            found.append((bits & -bits).bit_length() - 1)
            bits &= bits - 1
        return found

    def texts(self, factors: list[float]) -> tuple[list[str], dict[int, str]]:
        """The shared parts as defined variables, and each slot in AMPL's prefix notation."""
        shared: list[str] = []
        texts = {slot: f"n{self.numbers[slot]!r}" for slot in self.uses if slot in self.numbers}
        for place, (slot, factor) in enumerate(zip(self.variable_slots, factors, strict=True)):
            texts[slot] = _times(1 / factor, f"v{place}")
        linear = set(texts)
        for slot, function, arguments in self.operations:
            text = "\n".join([f"o{_CODES[function]}", *(texts[side] for side in arguments)])
            # The ASL gets the Hessian wrong where a defined variable's expression is linear.
            if linear.issuperset(arguments) and self._is_linear(function, arguments):
                linear.add(slot)
            elif self.uses[slot] > 1:
                place = len(factors) + len(shared)
                shared.append(f"V{place} 0 0\n{text}")
                text = f"v{place}"
            texts[slot] = text
        return shared, texts

    def _is_linear(self, function: Any, arguments: tuple[int, ...]) -> bool:
        if function is operator.mul:
            return any(side in self.numbers for side in arguments)
        is_scaled = function is operator.truediv and arguments[1] in self.numbers
        return is_scaled or function is operator.add


def _lines(
    folded: _Folded,
    written: Written,
    spans: list[tuple[float, float]],
    bodies: list[int],
    goal: int,
    is_maximized: bool,
) -> Iterator[str]:
    """The header, then the segments. Every variable and row is declared as nonlinear."""
    shared, texts = folded.texts(written.x_factors)
    n, m = len(written.variables), len(bodies)
    jacobian, gradient = [folded.columns(body) for body in bodies], folded.columns(goal)
    equal = sum(low == high for low, high in spans)
    ranges = sum(-math.inf < low < high < math.inf for low, high in spans)
    yield from ("g3 1 1 0", f" {n} {m} 1 {ranges} {equal}", f" {m} 1 0 0 0 0", " 0 0")
    yield from (f" {n} {n} {n}", " 0 0 0 1", " 0 0 0 0 0")
    yield from (f" {sum(map(len, jacobian))} {len(gradient)}", " 0 0", f" {len(shared)} 0 0 0 0")
    yield from shared
    for row, (body, factor) in enumerate(zip(bodies, written.g_factors, strict=True)):
        yield f"C{row}\n{_times(factor, texts[body])}"
    yield f"O0 {int(is_maximized)}\n{_times(written.objective_factor, texts[goal])}"
    scaled = list(zip(written.variables, written.x_factors, strict=True))
    yield f"x{n}"
    yield from (f"{k} {float((v.value or 0.0) * factor)!r}" for k, (v, factor) in enumerate(scaled))
    if m:
        yield "r"
        yield from map(_bounds, spans, written.g_factors)
    yield "b"
    yield from (_bounds(_span(*variable.bounds), factor) for variable, factor in scaled)
    counts = Counter(column for columns in jacobian for column in columns)
    yield f"k{n - 1}"
    yield from map(str, accumulate(counts[column] for column in range(n - 1)))
    for label, columns in (*((f"J{row}", c) for row, c in enumerate(jacobian)), ("G0", gradient)):
        if columns:
            yield f"{label} {len(columns)}"
            yield from (f"{column} 0" for column in columns)


def _apply(function: Any, first: float, second: float) -> float:
    try:
        return float(function(*(first, second)[: arguments_of(function)]))
    except (ArithmeticError, TypeError):  # the latter for a complex power
        return math.nan


def _times(factor: float, text: str) -> str:
    return text if factor == 1 else f"o2\nn{float(factor)!r}\n{text}"


def _span(low: Any, high: Any) -> tuple[float, float]:
    return -math.inf if low is None else value(low), math.inf if high is None else value(high)


def _holds(number: float, span: tuple[float, float], factor: float) -> bool:
    return span[0] - _TOLERANCE / abs(factor) <= number <= span[1] + _TOLERANCE / abs(factor)


def _bounds(span: tuple[float, float], factor: float) -> str:
    low, high = (float(bound * factor) for bound in (span if factor > 0 else span[::-1]))
    if low == high:
        return f"4 {low!r}"
    if low == -math.inf:
        return "3" if high == math.inf else f"1 {high!r}"
    return f"2 {low!r}" if high == math.inf else f"0 {low!r} {high!r}"


def _write_by_pyomo(block: Any, stream: TextIO, factors: Any) -> Written:
    info = NLWriter().write(block, stream, scale_model=True, linear_presolve=False)
    scaling = info.scaling
    return Written(
        info.variables,
        info.constraints,
        scaling.variables if scaling else [1.0] * len(info.variables),
        scaling.constraints if scaling else [1.0] * len(info.constraints),
        scaling.objectives[0] if scaling and scaling.objectives else 1.0,
        all(constraint in factors for constraint in info.constraints),
        info.external_function_libraries,
    )
