"""The least average distance where a center has a most that it can serve."""

from pathlib import Path
from random import Random
from statistics import mean
from typing import Iterator

from average import Cases, below
from measure import ALL_POINTS, Bench, Row, Run, at_least, at_most
from off_benchmarks import PEOPLE, TRACTS
from planning import SAME, all_of, equal, import_csv, least_mean, on_known_cases, store
from quality import PERCENT, excess, read_csv
from rivals import optional
from serving import counties_of, load_counties
from shapes import XY, clustered, uniform
from travel import COSTS

PLACES = "SELECT * FROM places"


def load_places(bench: Bench, data: Path, name: str, cost: str) -> None:
    """`cost` is an expression of the straight `distance` and the point's `demand`."""
    import_csv(bench, "places", data / "data" / "capacitated" / f"{name}.csv")
    bench.db.executescript(f"""
        DROP TABLE IF EXISTS costs;
        CREATE TABLE costs AS SELECT site_id, point_id, {cost} AS cost FROM (
          SELECT s.id AS site_id, p.id AS point_id, p.demand + 0.0 AS demand,
                 sqrt((s.x - p.x) * (s.x - p.x) + (s.y - p.y) * (s.y - p.y)) AS distance
          FROM places s, places p)""")


def solve_places(bench: Bench, data: Path, case: dict[str, str]) -> tuple[Run, float]:
    """The run and its excess. The reference is a plain sum, so a cost is divided by its weight."""
    distance = "floor(distance)" if case["distance"] == "floor" else "distance"
    load_places(bench, data, case["instance"], f"{distance} / demand")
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


def radius_rows(bench: Bench, data: Path, cases: Cases) -> Iterator[Row]:
    for effort, target in ((1, 0.8), (4, 0.95)):
        served = []
        for case in cases:
            load_places(bench, data, case["instance"], "floor(distance)")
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


def flow_row(bench: Bench, count: int = 1000, centers: int = 20, seats: int = 55) -> Row:
    """With equal weights and fixed centers, the optimum is a matching of points to seats."""
    what = "Equal weights and fixed centers: mean distance"
    optimize, spatial = optional("scipy.optimize"), optional("scipy.spatial")
    if not optimize:
        return [what, "needs SciPy", "", ""]
    points, schools = list(clustered(Random(1), count)), list(uniform(Random(2), centers))
    bench.load(XY, points)
    store(bench, "schools", XY, iter(schools))
    costs = spatial.distance.cdist(points, schools * seats)
    run = least_mean(bench, ALL_POINTS, 0, fixed="SELECT * FROM schools", max_load=seats)
    return equal(what, run.value, float(costs[optimize.linear_sum_assignment(costs)].mean()))


def tract_rows(bench: Bench) -> Iterator[Row]:
    people = bench.run("SELECT total(population) FROM tracts").value
    run = least_mean(bench, TRACTS, 100, sites=TRACTS, max_load=round(1.1 * people / 100), **PEOPLE)
    what = "Tracts on sites, 100 centers, 10% to spare"
    yield [f"{what}: people not served", *at_most(run.row[2], 0, "{:,.0f}")]
    yield [f"{what}: gap to mean_bound", PERCENT.format(below(run)), "", ""]
    yield [f"{what}: time", *at_most(run.seconds, 20, "{:.2f} s")]
    yield [f"{what}: memory", *at_most(run.peak_bytes / 1e6, 500, "{:.0f} MB")]


@on_known_cases("Capacities")
def loads(bench: Bench, data: Path) -> Iterator[Row]:
    cases = data / "cases"
    import_csv(bench, "tracts", data / "data" / "census" / "tract2020.csv")
    yield from optimum_rows(
        [solve_places(bench, data, case) for case in read_csv(cases / "load_median.csv")]
        + [solve_state(bench, case) for case in read_csv(cases / "load_tracts.csv")])
    yield from radius_rows(bench, data, read_csv(cases / "load_radius.csv"))
    load_counties(bench, data)
    yield slack_row(bench, read_csv(cases / "median_counties.csv"))
    yield flow_row(bench)
    yield from tract_rows(bench)
