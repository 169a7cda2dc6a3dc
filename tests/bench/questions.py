"""Questions on seeded towns by each kind of travel, with redblue's answers and a plain greedy's."""

import heapq
import math
from random import Random
from typing import Any, Callable, NamedTuple

from measure import ALL_POINTS, Bench, Row
from planning import approx, cover, store
from rivals import optional
from travel import COSTS, TWO_WAY

SIDE = 4000  # of the square or cube; on the globe, roughly and in km
ENOUGH = 10_000  # centers, so that a cover looks for the fewest
EARTH_KM = 6371.0088
# Every street runs straight through, so the cost by road is the Manhattan distance.
STREETS = [40 * i + 7 * i * i % 23 for i in range(100)]
TRAVEL: dict[str, dict[str, str]] = {
    "plane": {}, "globe": {"unit": "km"}, "road": {"road_graph": TWO_WAY},
    "table": {"cost_table": COSTS}}


class Question(NamedTuple):
    goal: str  # radius, most or fewest
    travel: str  # plane, globe, road or table
    size: int
    centers: int = ENOUGH  # of one color, or half of each if alpha is above 0
    reach: float = 0
    leave_out: float = 0
    alpha: float = 0
    dims: int = 2
    anywhere: bool = False  # else every point is a site

    @property
    def data(self) -> tuple[str, int, int]:
        return self.travel, self.size, self.dims

    @property
    def needed(self) -> int:
        return self.size - math.floor(self.leave_out * self.size + 1e-9)


class Plan(NamedTuple):
    centers: int
    reach: float
    served: float
    bound: float = 0  # on whichever of the three is the goal
    seconds: float = 0


def places(asked: Question) -> list[Row]:
    """Two thirds are in towns. A larger size adds to the places of a smaller one."""
    random = Random(1)
    towns = [([random.random() for _ in range(asked.dims)], random.uniform(0.005, 0.04))
             for _ in range(40)]
    rows: list[Row] = []
    for n in range(asked.size):
        middle, width = random.choice(towns)
        at = [random.gauss(c, width) % 1 if n % 3 else random.random() for c in middle]
        if asked.travel == "globe":
            rows.append([-115 + 45 * at[0], 20 + 36 * at[1]])
        elif asked.travel == "road":
            rows.append([STREETS[int(c * len(STREETS))] for c in at])
        else:
            rows.append([SIDE * c for c in at])
    return rows


def costs_from(asked: Question) -> Callable[[int], Any]:
    """Gives the cost from a site to every point. It shares no code with the extension."""
    numpy = optional("numpy")
    axes, ids = numpy.array(places(asked), float).T.copy(), numpy.arange(asked.size)
    if asked.travel == "globe":
        lon, lat = numpy.radians(axes)
        axes = [numpy.cos(lat) * numpy.cos(lon), numpy.cos(lat) * numpy.sin(lon), numpy.sin(lat)]

    def costs(site: int) -> Any:
        if asked.travel == "road":
            return sum(abs(axis - axis[site]) for axis in axes)
        gaps = numpy.sqrt(sum((axis - axis[site]) ** 2 for axis in axes))
        if asked.travel == "table":  # a detour of up to 30%
            return gaps * (1 + (site * 7919 + ids) * 48271 % 10007 / 10007 * 0.3)
        return 2 * EARTH_KM * numpy.arcsin(gaps / 2) if asked.travel == "globe" else gaps
    return costs


def load(bench: Bench, asked: Question) -> None:
    rows = places(asked)
    if asked.travel == "road":
        bench.load(["x", "y", "node"], ([x, y, x * SIDE + y] for x, y in rows))
        store(bench, "edges", ["source", "target", "cost"], (
            edge for a, b in zip(STREETS, STREETS[1:]) for c in STREETS
            for edge in ([a * SIDE + c, b * SIDE + c, b - a], [c * SIDE + a, c * SIDE + b, b - a])))
    elif asked.travel == "table":
        bench.load(["id", "x", "y"], ([n, *row] for n, row in enumerate(rows)))
        costs = costs_from(asked)
        store(bench, "costs", ["site_id", "point_id", "cost"], (
            [site, point, cost] for site in range(asked.size)
            for point, cost in enumerate(costs(site).tolist())))
    else:
        axes = [f"c{axis}" for axis in range(asked.dims)]
        bench.load(["lon", "lat"] if asked.travel == "globe" else axes, rows)


def answer(bench: Bench, asked: Question) -> Plan:
    """The question's data must be loaded."""
    options: dict[str, Any] = {"sites": None if asked.anywhere else ALL_POINTS,
                               "leave_out": asked.leave_out, **TRAVEL[asked.travel]}
    q = asked.centers // 2 if asked.alpha else 0
    if asked.goal == "radius":
        run = approx(bench, ALL_POINTS, asked.centers - q, q, asked.alpha, strict=1, **options)
        return Plan(asked.centers, run.value, asked.needed, run.row[1], run.seconds)
    run = cover(bench, ALL_POINTS, asked.centers - q, q, asked.alpha, asked.reach, **options)
    bound = run.row[1] if asked.goal == "most" else run.row[3] or 0
    return Plan(run.row[2], asked.reach, run.value, bound, run.seconds)


def greedy(asked: Question, reach: float) -> Plan:
    """Takes the site that serves the most unserved points, again and again, in one color."""
    numpy, costs = optional("numpy"), costs_from(asked)
    unserved = numpy.ones(asked.size, bool)
    lists = [numpy.flatnonzero(costs(site) <= reach).astype("int32") for site in range(asked.size)]
    heap = sorted((-len(points), site) for site, points in enumerate(lists))
    centers = served = 0
    while centers < asked.centers and served < asked.needed:
        stale, site = heapq.heappop(heap)
        gain = int(numpy.count_nonzero(unserved[lists[site]]))
        if gain == -stale:
            unserved[lists[site]] = False
            centers, served = centers + 1, served + gain
        elif gain:
            heapq.heappush(heap, (-gain, site))
    return Plan(centers, reach, served)
