"""The least average distance where a center has a most that it can serve."""

import math
from pathlib import Path
from statistics import mean
from typing import Iterator

from average import Cases, below
from measure import Bench, Row, Run, at_least, at_most
from off_benchmarks import PEOPLE, TRACTS
from planning import SAME, all_of, import_csv, least_mean, on_known_cases, store
from quality import PERCENT, excess, read_csv
from serving import counties_of, load_counties
from travel import COSTS

PLACES = "SELECT * FROM places"
NEAREST_SITES = 300  # of a point, that have a cost


def load_places(bench: Bench, data: Path, name: str, rounds_down: bool, per_demand: bool) -> None:
    """A cost is the straight distance, perhaps over the point's demand."""
    import_csv(bench, "places", data / "data" / "capacitated" / f"{name}.csv")
    places = bench.db.execute("SELECT id, x + 0.0, y + 0.0, demand + 0.0 FROM places").fetchall()

    def costs() -> Iterator[Row]:
        for point, x, y, demand in places:
            trips = sorted((math.hypot(site[1] - x, site[2] - y), site[0]) for site in places)
            for distance, site in trips[:NEAREST_SITES]:
                cost = math.floor(distance) if rounds_down else distance
                yield site, point, cost / demand if per_demand else cost

    store(bench, "costs", ["site_id", "point_id", "cost"], costs())


def solve_places(bench: Bench, data: Path, case: dict[str, str]) -> tuple[Run, float]:
    """The run and its excess. The reference is a plain sum, so a cost is divided by its weight."""
    load_places(bench, data, case["instance"], case.get("distance") == "floor", per_demand=True)
    run = least_mean(bench, PLACES, int(case["k"]), sites=PLACES, cost_table=COSTS,
                     weighted_by="demand", max_load="capacity")
    demand = bench.run("SELECT total(demand) FROM places").value
    return run, run.value * demand / float(case["total"]) - 1


def solve_state(bench: Bench, case: dict[str, str]) -> tuple[Run, float]:
    state = (f"SELECT latitude, longitude, population, row_number() OVER (ORDER BY rowid) AS id "
             f"FROM tracts WHERE statefp + 0 = {int(case['statefp'])}")
    run = least_mean(bench, state, int(case["p"]), int(case["q"]), float(case["alpha_km"]),
                     sites=f"SELECT * FROM ({state}) WHERE (id - 1) % {int(case['site_step'])} = 0",
                     max_load=int(case["capacity"]), **PEOPLE)
    return run, excess(run, case["mean_km"])


def optimum_rows(solved: list[tuple[Run, float]]) -> Iterator[Row]:
    runs, excesses = zip(*solved)
    yield all_of("Known optima: everyone served", [not run.row[2] for run in runs])
    yield ["Mean excess", *at_most(mean(excesses), 0.005, PERCENT)]
    yield ["Worst excess", *at_most(max(excesses), 0.02, PERCENT)]
    yield ["Mean gap to mean_bound", *at_most(mean(map(below, runs)), 0.03, PERCENT)]
    yield ["Slowest case", *at_most(max(run.seconds for run in runs), 2, "{:.2f} s")]


def many_rows(solved: list[tuple[Run, float]]) -> Iterator[Row]:
    runs, excesses = zip(*solved)
    what = "Few points to a center"
    yield all_of(f"{what}: everyone served", [not run.row[2] for run in runs])
    yield [f"{what}: mean excess", *at_most(mean(excesses), 0.015, PERCENT)]
    yield [f"{what}: worst excess", *at_most(max(excesses), 0.03, PERCENT)]
    yield [f"{what}: slowest case", *at_most(max(run.seconds for run in runs), 10, "{:.2f} s")]


def radius_rows(bench: Bench, data: Path, cases: Cases) -> Iterator[Row]:
    for effort, target in ((1, 0.8), (4, 0.95)):
        served = []
        for case in cases:
            load_places(bench, data, case["instance"], rounds_down=True, per_demand=False)
            served.append(not least_mean(
                bench, PLACES, int(case["k"]), sites=PLACES, cost_table=COSTS, weighted_by="demand",
                max_load=int(case["capacity"]), max_reach=int(case["radius"]),
                effort=effort).row[2])
        yield [f"At the least radius that fits, effort {effort}: everyone served",
               *at_least(mean(served), target, "{:.0%}")]


def slack_row(bench: Bench, cases: Cases) -> Row:
    no_worse = []
    for case in cases:
        question = counties_of(case), int(case["p"]), int(case["q"]), float(case["alpha_km"])
        for sites in (question[0], None):
            plain = least_mean(bench, *question, sites=sites, **PEOPLE)
            run = least_mean(bench, *question, sites=sites, max_load=plain.row[4], **PEOPLE)
            no_worse.append(not run.row[2] and run.value <= plain.value * (1 + SAME))
    return all_of("Counties, a limit that the plain plan keeps: no worse", no_worse)


def tract_rows(what: str, run: Run, most_gap: float, most_seconds: float) -> Iterator[Row]:
    yield [f"{what}: people not served", *at_most(run.row[2], 0, "{:,.0f}")]
    yield [f"{what}: gap to mean_bound", *at_most(below(run), most_gap, PERCENT)]
    yield [f"{what}: time", *at_most(run.seconds, most_seconds, "{:.2f} s")]
    yield [f"{what}: memory", *at_most(run.peak_bytes / 1e6, 500, "{:.0f} MB")]


def census_rows(bench: Bench) -> Iterator[Row]:
    people = bench.run("SELECT total(population) FROM tracts").value
    run = least_mean(bench, TRACTS, 100, sites=TRACTS, max_load=round(1.1 * people / 100), **PEOPLE)
    yield from tract_rows("Tracts on sites, 100 centers, 10% to spare", run, 0.1, 20)
    fixed = ("SELECT latitude, longitude FROM tracts "
             "ORDER BY rowid * 2654435761 % 1000003 LIMIT 1000")
    for full in (0.8, 0.98):
        run = least_mean(bench, TRACTS, 0, fixed=fixed, max_load=round(people / full / 1000),
                         **PEOPLE)
        yield from tract_rows(f"Tracts, 1,000 fixed centers, {full:.0%} full", run, 0.03, 15)


@on_known_cases("Capacities")
def loads(bench: Bench, data: Path) -> Iterator[Row]:
    cases = data / "cases"
    import_csv(bench, "tracts", data / "data" / "census" / "tract2020.csv")
    yield from optimum_rows(
        [solve_places(bench, data, case) for case in read_csv(cases / "load_median.csv")]
        + [solve_state(bench, case) for case in read_csv(cases / "load_tracts.csv")])
    yield from many_rows(
        [solve_places(bench, data, case) for case in read_csv(cases / "load_many.csv")])
    yield from radius_rows(bench, data, read_csv(cases / "load_radius.csv"))
    load_counties(bench, data)
    yield slack_row(bench, read_csv(cases / "median_counties.csv"))
    yield from census_rows(bench)
