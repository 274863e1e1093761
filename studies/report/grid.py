"""Placing the boxes of a diagram on a grid, and leading its lines round them."""

import heapq
import math
import random
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import TypeAlias

Place: TypeAlias = tuple[int, int]
Edge: TypeAlias = tuple[str, str]

_HOTTEST, _COLDEST = 2.5, 0.08
# What a line pays, in steps of its length.
_BEND, _CROSSING, _BESIDE, _OFF_CENTRE, _SHARED = 5, 8, 1, 1, 200
_DIRECTIONS = ((1, 0), (-1, 0), (0, 1), (0, -1))


def placed(edges: Sequence[Edge]) -> dict[str, Place]:
    """A column and a row for each name, by annealing: short straight lines, rightward if so."""
    names = list(dict.fromkeys(name for edge in edges for name in edge))
    columns = min(math.ceil(math.sqrt(2 * len(names))), 8)
    rows = math.ceil(1.25 * len(names) / columns) + (len(names) < 12)
    cells = [(x, y) for y in range(rows) for x in range(columns)]
    places, held = dict(zip(names, cells, strict=False)), dict(zip(cells, names, strict=False))
    touching = {name: [edge for edge in edges if name in edge] for name in names}

    def cost(near: list[Edge]) -> float:
        total = 0.0
        for source, destination in near:
            (x, y), (u, v) = places[source], places[destination]
            total += abs(u - x) + abs(v - y) + 0.6 * (x != u and y != v) + 0.15 * (u < x)
        return total + 0.05 * sum(places[a][1] != places[b][1] for a, b in near)

    def move(name: str, cell: Place) -> None:
        old, other = places[name], held.pop(cell, None)
        del held[old]
        places[name], held[cell] = cell, name
        if other is not None:
            places[other], held[old] = old, other

    chance, best, excess, least = random.Random(0), dict(places), 0.0, 0.0
    moves = 10_000 + 100 * len(names) ** 2
    for step in range(moves):
        name, cell = chance.choice(names), chance.choice(cells)
        if cell == (old := places[name]):
            continue
        near = touching[name] + [e for e in touching.get(held.get(cell, ""), []) if name not in e]
        before = cost(near)
        move(name, cell)
        heat = _HOTTEST * (_COLDEST / _HOTTEST) ** (step / moves)
        if (rise := cost(near) - before) > heat * chance.expovariate(1):
            move(name, old)
        elif (excess := excess + rise) < least - 1e-9:
            best, least = dict(places), excess
    used = [sorted({place[axis] for place in best.values()}) for axis in (0, 1)]
    return {name: (used[0].index(x), used[1].index(y)) for name, (x, y) in best.items()}


class Router:
    """Finds lines on a lattice, which cross where they must and run together nowhere."""

    def __init__(self, centres: dict[str, Place], halves: dict[str, Place]) -> None:
        self._centres, self._halves = centres, halves
        self.boxes = {
            (x + i, y + j)
            for name, (x, y) in centres.items()
            for i in range(-halves[name][0], halves[name][0] + 1)
            for j in range(-halves[name][1], halves[name][1] + 1)
        }
        xs, ys = zip(*self.boxes, strict=True)
        self._xs, self._ys = range(min(xs) - 3, max(xs) + 4), range(min(ys) - 3, max(ys) + 4)
        self.lines: Counter[Place] = Counter()
        """How many lines pass through each point."""
        self._taken: set[frozenset[Place]] = set()

    def _pins(self, name: str) -> Iterator[tuple[Place, Place, int]]:
        """Each point on a box's edge, the way out of it, and its distance from the middle."""
        (x, y), (wide, high) = self._centres[name], self._halves[name]
        for side in (1, -1):
            for j in range(1 - high, high):
                yield (x + side * wide, y + j), (side, 0), abs(j)
            for i in range(1 - wide, wide):
                yield (x + i, y + side * high), (0, side), abs(i)

    def route(self, source: str, destination: str) -> list[Place]:
        """The cheapest path, by A*. It leaves and arrives square to the boxes."""
        ends = {(pin, (-i, -j)): off for pin, (i, j), off in self._pins(destination)}
        (u, v), (wide, high) = self._centres[destination], self._halves[destination]
        waiting: list[tuple[int, int, Place, Place, tuple[Place, ...]]] = [
            (0, off * _OFF_CENTRE, pin, way, (pin,)) for pin, way, off in self._pins(source)
        ]
        heapq.heapify(waiting)
        seen = set()
        while True:
            _, spent, at, way, path = heapq.heappop(waiting)
            if (at, way) in seen:
                continue
            seen.add((at, way))
            if len(path) > 1 and (at, way) in ends:
                self.lines.update(path)
                self._taken |= set(map(frozenset, pairwise(path)))
                return list(path)
            for step in _DIRECTIONS if len(path) > 2 else (way,):
                x, y = to = at[0] + step[0], at[1] + step[1]
                arrives = (to, step) in ends and step == way
                if (to in self.boxes and not arrives) or x not in self._xs or y not in self._ys:
                    continue
                cost = spent + 1 + _BEND * (step != way) + _CROSSING * self.lines[to]
                cost += _BESIDE * sum(self.lines[x + s * step[1], y + s * step[0]] for s in (1, -1))
                cost += _SHARED * (frozenset((at, to)) in self._taken)
                cost += _OFF_CENTRE * ends[to, step] if arrives else 0
                ahead = max(abs(u - x) - wide, 0) + max(abs(v - y) - high, 0)
                heapq.heappush(waiting, (cost + ahead, cost, to, step, (*path, to)))
