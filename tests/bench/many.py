"""Hundreds and thousands of centers, and points dense enough to be a solid area."""

from math import asin, degrees, pi, sqrt
from pathlib import Path
from random import Random
from statistics import mean
from typing import Iterator

from measure import ALL_POINTS, VERDICT, Bench, Row, Run, at_most, skip, table
from quality import PERCENT, excess, load_instance, read_csv
from shapes import MILLION, UNIFORM

HEXAGONAL = 0.6204  # over sqrt(k), the least radius at which k disks cover a unit of area
ICOSAHEDRAL = 22.69  # degrees, the best known covering of the sphere by 32 caps
KM_PER_DEGREE = 6371.0088 * pi / 180


def share_of_time(run: Run, centers: int) -> float:
    """Of the time allowed: half a second, and 1.5 ms for each center."""
    return run.seconds / (0.5 + 0.0015 * centers)


def solve_case(bench: Bench, data: Path, case: dict[str, str]) -> Run:
    p, q, alpha = int(case["p"]), int(case["q"]), float(case["alpha"])
    sites = ALL_POINTS if case["on_sites"] == "1" else None
    if case["instance"] != "tracts":
        load_instance(bench, data, case["instance"])
        return bench.solve("approx", p, q, alpha, runs=1, sites=sites)
    tracts = read_csv(data / "data" / "census" / "tract2020.csv")
    bench.load(["lat", "lon"],
               ((float(row["LATITUDE"]), float(row["LONGITUDE"])) for row in tracts))
    return bench.solve("approx", p, q, alpha, runs=1, unit="km", sites=sites)


def real_rows(bench: Bench, data: Path) -> Iterator[Row]:
    cases = read_csv(data / "cases" / "many_centers.csv")
    runs = [(solve_case(bench, data, case), case) for case in cases]
    excesses = [excess(run, case["radius"]) for run, case in runs]
    yield ["Mean excess", *at_most(mean(excesses), 0.04, PERCENT)]
    yield ["Worst excess", *at_most(max(excesses), 0.08, PERCENT)]
    yield ["Mean radius / lower_bound",
           *at_most(mean(run.value / run.row[1] for run, _ in runs), 1.2)]
    yield ["Most time, as a share of 0.5 s + 1.5 ms a center", *at_most(
        max(share_of_time(run, int(case["p"]) + int(case["q"])) for run, case in runs), 1)]


def whole_sphere(random: Random, count: int) -> Iterator[Row]:
    return ((random.uniform(-180, 180), degrees(asin(random.uniform(-1, 1)))) for _ in range(count))


def dense_rows(bench: Bench) -> Iterator[Row]:
    UNIFORM.load(bench)
    for centers in (1000, 3000, 10_000):
        run = bench.solve("approx", centers // 2, centers // 2, 0, runs=1)
        what = f"Unit square, {centers:,} centers"
        yield [f"{what}: radius over the hexagonal limit",
               *at_most(run.value * sqrt(centers) / HEXAGONAL, 1.08, "{:.3f}")]
        yield [f"{what}: share of 0.5 s + 1.5 ms a center",
               *at_most(share_of_time(run, centers), 1)]
    bench.load(["lon", "lat"], whole_sphere(Random(1), MILLION))
    run = bench.solve("approx", 16, 16, 0, runs=1, unit="km")
    yield ["Whole sphere, 32 centers: excess over the icosahedral covering",
           *at_most(run.value / KM_PER_DEGREE / ICOSAHEDRAL - 1, 0.005, PERCENT)]


def many(bench: Bench) -> None:
    if bench.data:
        table("500 to 2,000 centers on real data", ["Cases", *VERDICT],
              real_rows(bench, bench.data))
    else:
        skip("many centers on real data", "give the known cases' folder as DATA=folder")
    table("A million even points", ["Case", *VERDICT], dense_rows(bench))
