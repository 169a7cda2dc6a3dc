"""Seeded point sets. Planar ones lie in or near the unit square or cube."""

from dataclasses import dataclass
from random import Random
from typing import Callable, Iterator, Sequence

from measure import Bench, Row

MILLION = 1_000_000


@dataclass
class Shape:
    name: str
    columns: Sequence[str]
    rows: Callable[[Random, int], Iterator[Row]]
    alpha: float = 0.05
    line: str = "[[0,0.5],[1,0.5]]"  # through the middle of the points
    count: int = MILLION

    def load(self, bench: Bench, count: int = 0) -> None:
        bench.load(self.columns, self.rows(Random(1), count or self.count))


def uniform(random: Random, count: int) -> Iterator[Row]:
    return ((random.random(), random.random()) for _ in range(count))


def clustered(random: Random, count: int) -> Iterator[Row]:
    towns = [(x, y, random.uniform(0.002, 0.03)) for x, y in uniform(random, 200)]
    for x, y, size in random.choices(towns, k=count):
        yield random.gauss(x, size), random.gauss(y, size)


def in_order(random: Random, count: int) -> Iterator[Row]:
    return ((i / count, random.random()) for i in range(count))


def duplicated(random: Random, count: int) -> Iterator[Row]:
    return iter(random.choices(list(uniform(random, 1000)), k=count))


def continent(random: Random, count: int) -> Iterator[Row]:
    return ((-115 + 40 * x, 20 + 35 * y) for x, y in uniform(random, count))


def scattered(random: Random, count: int) -> Iterator[Row]:
    return ((random.random(), random.gauss(0.5, 0.002)) for _ in range(count))


def clumped(random: Random, count: int) -> Iterator[Row]:
    clumps = [random.random() for _ in range(400)]
    return ((x + random.uniform(0, 0.0005), 0.5) for x in random.choices(clumps, k=count))


def cube(dims: int, count: int) -> Shape:
    def rows(random: Random, total: int) -> Iterator[Row]:
        return ([random.random() for _ in range(dims)] for _ in range(total))

    line = str([[end] + [0.5] * (dims - 1) for end in (0, 1)])
    return Shape(f"{dims} dimensions", [f"c{a}" for a in range(dims)], rows, line=line, count=count)


XY = ["x", "y"]
UNIFORM = Shape("uniform", XY, uniform)
GEOGRAPHIC = Shape("geographic", ["lon", "lat"], continent, 180_000, "[[-115,37],[-75,37]]")
SCATTERED = Shape("scattered about the line", XY, scattered, 0.012)
# Fifty reds and fifty blues spread evenly would stand 0.01 apart, so this alpha binds.
CLUMPED = Shape("on the line in 400 clumps", XY, clumped, 0.05)
SHAPES = [
    UNIFORM,
    Shape("clustered", XY, clustered),
    Shape("sorted", XY, in_order),
    Shape("1,000 places, repeated", XY, duplicated),
    GEOGRAPHIC,
    cube(3, MILLION),
    cube(32, MILLION // 10),
]
