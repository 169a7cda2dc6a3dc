"""The least average distance, and FasterPAM beside it."""

import json
from pathlib import Path
from statistics import mean
from typing import Any, Iterator

from measure import (ALL_POINTS, VERDICT, Bench, Row, Run, at_most, best_time, duration, skip,
                     table)
from off_benchmarks import PEOPLE, TRACTS
from planning import SAME, all_of, import_csv, is_same, least_mean, on_known_cases
from quality import PERCENT, load_instance, read_csv, slowest
from rivals import optional
from serving import counties_of, load_counties
from shapes import UNIFORM
from travel import NODES, TWO_WAY, load_pmed

Cases = list[dict[str, str]]

PAM_CASES = (("pcb3038", 10), ("pcb3038", 50), ("pcb3038", 100), ("pcb3038", 300),
             ("usa13509", 100))


def below(run: Run) -> float:
    """How far mean_bound is below mean_distance."""
    return 1 - float(run.row[1] or 0) / run.value


def pmed_rows(bench: Bench, data: Path, cases: Cases) -> Iterator[Row]:
    runs, optimal = [], []
    for case in cases:
        load_pmed(bench, data, case)
        runs.append(least_mean(bench, NODES, int(case["k"]), sites=NODES, road_graph=TWO_WAY))
        optimal.append(is_same(runs[-1].value * int(case["nodes"]), case["total"]))
    yield all_of("OR-Library: at the optimum", optimal)
    yield ["OR-Library: mean gap to mean_bound", *at_most(mean(map(below, runs)), 0.005, PERCENT)]
    yield slowest("OR-Library", runs)


def county_rows(bench: Bench, cases: Cases) -> Iterator[Row]:
    optimal, no_worse = [], []
    for case in cases:
        on_sites, anywhere = (least_mean(
            bench, counties_of(case), int(case["p"]), int(case["q"]), float(case["alpha_km"]),
            sites=sites, max_reach=float(case["max_reach_km"]) if case["max_reach_km"] else None,
            **PEOPLE) for sites in (counties_of(case), None))
        optimal.append(not on_sites.row[2] and is_same(on_sites.value, case["mean_km"]))
        no_worse.append(not anywhere.row[2] and anywhere.value <= on_sites.value * (1 + SAME))
    yield all_of("Counties: at the optimum", optimal)
    yield all_of("Counties anywhere: no worse than on sites", no_worse)


def rounded_total(bench: Bench, run: Run) -> float:
    """Scores a plan for `points` as the published optima are, with each distance rounded down."""
    centers = "SELECT value ->> 0 AS x, value ->> 1 AS y FROM json_each(?1)"
    return bench.run("SELECT sum(floor(distance + 1e-9)) FROM redblue_assign(?, ?) "
                     "WHERE params = ?", ALL_POINTS, centers, json.dumps([run.row[3]])).value


def tsplib_rows(bench: Bench, data: Path, cases: Cases) -> Iterator[Row]:
    runs, excesses, no_worse, shares = [], [], [], []
    for case in cases:
        load_instance(bench, data, case["instance"])
        run = least_mean(bench, ALL_POINTS, int(case["k"]), sites=ALL_POINTS)
        runs.append(run)
        excesses.append(rounded_total(bench, run) / int(case["total"]) - 1)
        shares.append(run.seconds / (5 if case["instance"] == "usa13509" else 2))
        anywhere = least_mean(bench, ALL_POINTS, int(case["k"]))
        no_worse.append(anywhere.value <= run.value * (1 + SAME))
    yield ["TSPLIB: mean excess", *at_most(mean(excesses), 0.0015, PERCENT)]
    yield ["TSPLIB: worst excess", *at_most(max(excesses), 0.005, PERCENT)]
    yield ["TSPLIB: mean gap to mean_bound", *at_most(mean(map(below, runs)), 0.01, PERCENT)]
    yield ["TSPLIB: most time, as a share of 2 s, or 5 s for usa13509", *at_most(max(shares), 1)]
    yield all_of("TSPLIB anywhere: no worse than on sites", no_worse)


def tract_rows(bench: Bench, centers: int) -> Iterator[Row]:
    run = least_mean(bench, TRACTS, centers, sites=TRACTS, **PEOPLE)
    what = f"Tracts on sites, {centers:,} centers"
    yield [f"{what}: gap to mean_bound", *at_most(below(run), 0.03, PERCENT)]
    yield [f"{what}: time", *at_most(run.seconds, 8, "{:.2f} s")]
    yield [f"{what}: memory", *at_most(run.peak_bytes / 1e6, 300, "{:.0f} MB")]


def million_row(bench: Bench) -> Row:
    UNIFORM.load(bench)
    floor, run = bench.floor(), least_mean(bench, ALL_POINTS, 50, 50, 0.05)
    return ["1M points anywhere, p = q = 50: time over the floor",
            *at_most(run.seconds / floor.seconds, 40, "{:.1f}×")]


@on_known_cases("The least average distance")
def known_cases(bench: Bench, data: Path) -> Iterator[Row]:
    yield from pmed_rows(bench, data, read_csv(data / "cases" / "median_pmed.csv"))
    load_counties(bench, data)
    yield from county_rows(bench, read_csv(data / "cases" / "median_counties.csv"))
    yield from tsplib_rows(bench, data, read_csv(data / "cases" / "median_tsplib.csv"))
    import_csv(bench, "tracts", data / "data" / "census" / "tract2020.csv")
    for centers in (50, 1000):
        yield from tract_rows(bench, centers)
    yield million_row(bench)


def pam_rows(bench: Bench, data: Path, kmedoids: Any, spatial: Any) -> Iterator[Row]:
    """FasterPAM starts from an array in memory, and runs once from a seeded start on one thread."""
    for name, count in PAM_CASES:
        load_instance(bench, data, name)
        points = optional("numpy").array(bench.db.execute(ALL_POINTS).fetchall())
        seconds, total = best_time(lambda: float(kmedoids.fasterpam(
            spatial.distance.cdist(points, points), count, random_state=1, n_cpu=1).loss))
        run = least_mean(bench, ALL_POINTS, count, runs=5, sites=ALL_POINTS, effort=0)
        what = [f"{name}, k = {count}", duration(seconds), duration(run.seconds)]
        ratio = round(run.value * len(points) / total, 9)  # the same plan sums in another order
        yield [*what, "Mean distance", *at_most(ratio, 1, "{:.5f}")]
        yield [*what, "Time", *at_most(run.seconds / seconds, 1)]


def median(bench: Bench) -> None:
    known_cases(bench)
    kmedoids, spatial = optional("kmedoids"), optional("scipy.spatial")
    if not kmedoids or not spatial:
        skip("FasterPAM", "name a Python that has kmedoids and SciPy as PYTHON=path")
    elif bench.data:
        table("Effort 0 beside FasterPAM, its matrix counted",
              ["Case", "FasterPAM", "redblue", "Ours over its", *VERDICT],
              pam_rows(bench, bench.data, kmedoids, spatial))
