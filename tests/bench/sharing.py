"""Sharing people among the centers that exist, beside a greedy and the linear program."""

import math
from dataclasses import dataclass
from random import Random
from typing import Any, Iterator

from measure import ALL_POINTS, VERDICT, Bench, Row, Run, at_most, best_time, duration, skip, table
from planning import all_of, least_mean, store
from quality import PERCENT
from rivals import optional
from shapes import clustered, uniform

SCHOOLS = "SELECT * FROM schools"
SEATS: dict[str, Any] = {"weighted_by": "people", "max_load": "seats"}


@dataclass
class District:
    """Rows of x, y and people, and of x, y and seats."""

    name: str
    homes: list[Row]
    schools: list[Row]


def homes_of(random: Random, count: int) -> list[Row]:
    places = [*clustered(random, count - count // 5), *uniform(random, count // 5)]
    return [(x, y, math.ceil(random.lognormvariate(3, 1))) for x, y in places]


def district(seed: int, homes: int, schools: int, full: float) -> District:
    random = Random(seed)
    rows = homes_of(random, homes)
    sizes = [random.uniform(1, 3) for _ in range(schools)]
    each = sum(row[2] for row in rows) / full / sum(sizes)
    return District(
        f"{homes:,} homes, {schools} schools, {full:.0%} full", rows,
        [(x, y, math.ceil(each * size))
         for (x, y, _), size in zip(random.sample(rows, schools), sizes)])


def split_optimum(case: District, numpy: Any, ot: Any) -> tuple[float, Any, Any]:
    """The least mean if homes may be split, the distances, and each school's surcharge. One more
    home, at no distance from any school, takes the seats that are left."""
    homes, schools = numpy.array(case.homes), numpy.array(case.schools)
    distances = ot.dist(homes[:, :2], schools[:, :2], metric="euclidean")
    people, seats = homes[:, 2].sum(), schools[:, 2].copy()
    _, log = ot.emd(numpy.append(homes[:, 2], seats.sum() - people), seats,
                    numpy.vstack([distances, numpy.zeros(len(seats))]), numItermax=10**8, log=True)
    return float(log["cost"] / people), distances, log["v"].max() - log["v"]


def greedy_mean(case: District, paid: Any, distances: Any) -> float:
    """Seats the largest homes first, each where it pays least. Infinite if one finds no room."""
    rooms = [seats for _, _, seats in case.schools]
    weights = [int(people) for _, _, people in case.homes]
    total = 0.0
    for home in sorted(range(len(weights)), key=weights.__getitem__, reverse=True):
        people = weights[home]
        school = next((school for school in paid[home].argsort() if rooms[school] >= people), None)
        if school is None:
            return math.inf
        rooms[school] -= people
        total += people * distances[home, school]
    return total / sum(weights)


def share(bench: Bench, effort: int) -> Run:
    return least_mean(bench, ALL_POINTS, 0, runs=3, fixed=SCHOOLS, effort=effort, **SEATS)


def above(run: Run, least: float) -> str:
    return "**not all served**" if run.row[2] else PERCENT.format(run.value / least - 1)


def school_rows(bench: Bench, numpy: Any, ot: Any) -> Iterator[Row]:
    sizes = [(2000, 20, 0.9), (2000, 20, 0.99), (5000, 50, 0.8), (10_000, 200, 0.95)]
    for seed, size in enumerate(sizes):
        case = district(seed, *size)
        seconds, (least, distances, surcharges) = best_time(lambda: split_optimum(case, numpy, ot))
        bench.load(["x", "y", "people"], case.homes)
        store(bench, "schools", ["x", "y", "seats"], iter(case.schools))
        quick, usual = share(bench, 0), share(bench, 1)
        greedy = greedy_mean(case, distances + surcharges, distances)
        yield [case.name, duration(seconds), PERCENT.format(greedy / least - 1),
               above(quick, least), duration(quick.seconds), above(usual, least),
               duration(usual.seconds), PERCENT.format(1 - (usual.row[1] or 0) / least)]


def site_rows(bench: Bench, centers: int = 30) -> Iterator[Row]:
    """Of 1,000 sites, only the 60 large ones have room for everyone."""
    pairs = []
    for seed in range(4):
        homes = homes_of(Random(seed), 3000)
        large = sum(people for _, _, people in homes) / centers / 0.9
        bench.load(["x", "y", "people"], homes)
        store(bench, "schools", ["x", "y", "seats"], (
            (x, y, math.ceil(large if i < 60 else large / (3 + i % 4)))
            for i, (x, y, _) in enumerate(Random(seed).sample(homes, 1000))))
        pairs.append([least_mean(bench, ALL_POINTS, centers, sites=sites, **SEATS)
                      for sites in (SCHOOLS, f"{SCHOOLS} LIMIT 60")])
    yield all_of("Everyone served", [not among_all.row[2] for among_all, _ in pairs])
    yield ["Most above the large sites alone",
           *at_most(max(ours.value / theirs.value - 1 for ours, theirs in pairs), 0.01, PERCENT)]


def sharing(bench: Bench) -> None:
    numpy, ot = optional("numpy"), optional("ot")
    if ot:
        table("Sharing among schools: the mean, above the optimum for split homes",
              ["Case", "POT's time", "Greedy", "Effort 0", "Time", "Effort 1", "Time",
               "mean_bound is below by"], school_rows(bench, numpy, ot))
    else:
        skip("sharing among schools", "it needs POT")
    table("Small sites beside large ones", ["Cases", *VERDICT], site_rows(bench))
