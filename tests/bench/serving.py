"""Weights, a share left out, and the most served."""

import math
from pathlib import Path
from random import Random
from statistics import mean
from typing import Iterator

from measure import ALL_POINTS, VERDICT, Bench, Row, Run, at_most, table
from planning import SAME, all_of, approx, cover, gap, import_csv, is_same, on_known_cases
from quality import PERCENT, read_csv
from shapes import MILLION, UNIFORM, XY


def load_counties(bench: Bench, data: Path) -> None:
    import_csv(bench, "counties", data / "data" / "census" / "county2020.csv")


def counties_of(case: dict[str, str]) -> str:
    return f"SELECT * FROM counties WHERE stname = '{case['state']}'"


@on_known_cases("Leaving a share out")
def leave_out(bench: Bench, data: Path) -> Iterator[Row]:
    load_counties(bench, data)
    on_sites: list[tuple[float, Run]] = []
    anywhere: list[tuple[float, Run]] = []
    for case in read_csv(data / "cases" / "leave_out.csv"):
        for runs, sites in ((on_sites, counties_of(case)), (anywhere, None)):
            runs.append((float(case["radius_km"]), approx(
                bench, counties_of(case), int(case["p"]), int(case["q"]), float(case["alpha_km"]),
                unit="km", sites=sites, leave_out=float(case["leave_out"]),
                weighted_by="population" if case["weighted"] == "1" else None)))
    yield all_of("On sites: at the optimum", [is_same(run.value, best) for best, run in on_sites])
    yield ["On sites: mean radius / lower_bound",
           *at_most(mean(gap(run) for _, run in on_sites), 1.05, "{:.3f}")]
    yield all_of("Anywhere: no worse than on sites",
                 [run.value <= best * (1 + SAME) for best, run in anywhere])
    yield ["Anywhere: mean radius / lower_bound",
           *at_most(mean(gap(run) for _, run in anywhere), 1.25, "{:.3f}")]
    most = {"unit": "km", "weighted_by": "population", "leave_out": 0.05}
    run = approx(bench, "SELECT * FROM counties", 20, 0, 0, runs=1, **most)
    yield ["All counties, 20 centers, 5% of the people left out: radius",
           *at_most(run.value, 320, "{:.1f} km")]
    import_csv(bench, "tracts", data / "data" / "census" / "tract2020.csv")
    run = approx(bench, "SELECT * FROM tracts", 25, 25, 100, runs=1, **most)
    yield ["85,395 tracts, p = q = 25, alpha = 100 km, 5% left out: time",
           *at_most(run.seconds, 3, "{:.2f} s")]


@on_known_cases("The most served")
def covering(bench: Bench, data: Path) -> Iterator[Row]:
    load_counties(bench, data)
    yield all_of("Counties: at the optimum", [
        cover(bench, counties_of(case), int(case["p"]), int(case["q"]), float(case["alpha_km"]),
              float(case["max_reach_km"]), unit="km", sites=counties_of(case),
              weighted_by="population").value == float(case["covered"])
        for case in read_csv(data / "cases" / "cover_counties.csv")])
    runs, shortfalls = [], []
    for case in read_csv(data / "cases" / "cover_cities.csv"):
        import_csv(bench, "blocks", data / "data" / "covering" / f"{case['instance']}.csv")
        blocks = "SELECT * FROM blocks"
        runs.append(cover(bench, blocks, int(case["k"]), 0, 0, float(case["max_reach_m"]),
                          sites=blocks, weighted_by="weight"))
        shortfalls.append(1 - runs[-1].value / float(case["covered"]))
    yield ["Cities: mean shortfall", *at_most(mean(shortfalls), 0.003, PERCENT)]
    yield ["Cities: worst shortfall", *at_most(max(shortfalls), 0.01, PERCENT)]
    yield ["Cities: covered_bound above covered, on average",
           *at_most(mean(run.row[1] / run.value - 1 for run in runs), 0.03, PERCENT)]
    yield ["Cities: slowest case", *at_most(max(run.seconds for run in runs), 3, "{:.2f} s")]


def disks_in_noise(random: Random, disks: int, each: int, noise: int) -> list[Row]:
    """Unit disks, 10 apart on a grid, and noise that is at least ten times as widely spread."""
    side = math.ceil(math.sqrt(disks))
    points: list[Row] = []
    for disk in range(disks):
        for _ in range(each):
            length, angle = math.sqrt(random.random()), random.uniform(0, math.tau)
            points.append((10 * (disk % side) + length * math.cos(angle),
                           10 * (disk // side) + length * math.sin(angle)))
    points += [(side * random.uniform(-100, 100), side * random.uniform(-100, 100))
               for _ in range(noise)]
    random.shuffle(points)
    return points


def outlier_rows(bench: Bench, count: int = MILLION) -> Iterator[Row]:
    for disks, each, noise in ((6, 500, 150), (20, 1000, 200), (50, 2000, 10_000)):
        points = disks_in_noise(Random(1), disks, each, noise)
        bench.load(XY, points)
        run = approx(bench, ALL_POINTS, disks // 2, disks // 2, 5, leave_out=noise / len(points))
        yield [f"{disks} disks of {each:,} points, and {noise:,} of noise: above their radius",
               *at_most(run.value - 1, 0.03, PERCENT)]
    UNIFORM.load(bench, count)
    floor, small = bench.floor(), approx(bench, ALL_POINTS, 50, 50, 0.05, leave_out=0.01)
    yield ["1M points, p = q = 50, 1% left out: time over the floor",
           *at_most(small.seconds / floor.seconds, 40, "{:.1f}×")]
    UNIFORM.load(bench, 10 * count)
    large = approx(bench, ALL_POINTS, 50, 50, 0.05, leave_out=0.01)
    yield ["10M points: time over that of 1M",
           *at_most(large.seconds / small.seconds, 12, "{:.1f}×")]


def outliers(bench: Bench) -> None:
    table("Generated points with a share left out", ["Cases", *VERDICT], outlier_rows(bench))
