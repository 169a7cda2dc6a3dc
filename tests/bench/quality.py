"""How near the plans are to the best known."""

import csv
import json
from pathlib import Path
from random import Random
from statistics import mean
from typing import Iterator

from measure import ALL_POINTS, VERDICT, Bench, Row, Run, at_least, at_most, skip, table
from shapes import UNIFORM, XY

PERCENT = "{:.2%}"


def read_csv(path: Path) -> list[dict[str, str]]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def load_instance(bench: Bench, data: Path, name: str) -> None:
    rows = read_csv(data / "data" / "tsplib" / f"{name}.csv")
    bench.load(XY, ((float(row["x"]), float(row["y"])) for row in rows))


def excess(run: Run, reference: str) -> float:
    return run.value / float(reference) - 1


def slowest(what: str, runs: list[Run]) -> Row:
    return [f"{what}: slowest case", *at_most(max(run.seconds for run in runs), 1, "{:.2f} s")]


def line_cases(bench: Bench, data: Path) -> Iterator[Row]:
    cases = read_csv(data / "cases" / "line.csv")
    matched = 0
    for case in cases:
        bench.load(XY, json.loads(case["points"]))
        run = bench.solve("line", int(case["p"]), int(case["q"]), float(case["alpha"]), runs=1)
        matched += abs(run.value - float(case["radius"])) <= 1e-9 * float(case["radius"])
    yield ["On a line: cases at the optimum, to 1e-9", *at_least(matched, len(cases))]


def free_cases(bench: Bench, data: Path) -> Iterator[Row]:
    plain: list[tuple[Run, float]] = []
    apart: list[tuple[Run, float]] = []
    kept = 0
    for case in read_csv(data / "cases" / "free.csv"):
        load_instance(bench, data, case["instance"])
        alpha = float(case["alpha"])
        run = bench.solve("approx", int(case["p"]), int(case["q"]), alpha, runs=1)
        (apart if alpha > 0 else plain).append((run, excess(run, case["radius"])))
        kept += alpha > 0 and run.row[2] >= alpha
    yield ["Anywhere, alpha = 0: mean excess", *at_most(mean(e for _, e in plain), 0.01, PERCENT)]
    yield ["Anywhere, alpha = 0: mean radius / lower_bound",
           *at_most(mean(run.value / run.row[1] for run, _ in plain), 1.25)]
    yield ["Anywhere, alpha > 0: mean excess", *at_most(mean(e for _, e in apart), 0.02, PERCENT)]
    yield ["Anywhere, alpha > 0: cases that keep alpha", *at_least(kept, len(apart))]
    yield ["Anywhere: worst excess", *at_most(max(e for _, e in plain + apart), 0.08, PERCENT)]
    yield slowest("Anywhere", [run for run, _ in plain + apart])


def tsplib_site_cases(bench: Bench, data: Path, effort: int, target: float) -> Iterator[Row]:
    runs, excesses = [], []
    for case in read_csv(data / "cases" / "sites_tsplib.csv"):
        load_instance(bench, data, case["instance"])
        runs.append(
            bench.solve("approx", int(case["k"]), 0, 0, runs=1, sites=ALL_POINTS, effort=effort))
        excesses.append(excess(runs[-1], case["radius"]))
    what = f"TSPLIB sites, effort {effort}"
    yield [f"{what}: mean excess", *at_most(mean(excesses), target, PERCENT)]
    if effort == 1:
        yield slowest(what, runs)


def airport_site_cases(bench: Bench, data: Path) -> Iterator[Row]:
    airports = read_csv(data / "data" / "airports.csv")
    runs, optimal = [], 0
    for case in read_csv(data / "cases" / "sites_airports.csv"):
        bench.load(["lat", "lon"], ((row["latitude"], row["longitude"])
                                    for row in airports if row["state"] == case["state"]))
        runs.append(bench.solve("approx", int(case["p"]), int(case["q"]), float(case["alpha_km"]),
                                runs=1, sites=ALL_POINTS, unit="km"))
        optimal += excess(runs[-1], case["radius_km"]) < 1e-6
    yield ["Airport sites: cases at the proven optimum", *at_least(optimal, len(runs))]
    yield slowest("Airport sites", runs)


def known_cases(bench: Bench, data: Path) -> Iterator[Row]:
    yield from line_cases(bench, data)
    yield from free_cases(bench, data)
    yield from tsplib_site_cases(bench, data, 1, 0.015)
    yield from airport_site_cases(bench, data)


def one_dimension(bench: Bench, count: int, what: str, **options: object) -> Iterator[Row]:
    """There the line solver is an exact oracle. Alpha runs from slack to wider than the data."""
    random = Random(1)
    excesses, kept = [], 0
    for _ in range(count):
        bench.load(["x"], ([random.uniform(0, 100)] for _ in range(random.randint(10, 60))))
        p, q, alpha = random.randint(1, 4), random.randint(1, 4), 120 * random.random() ** 2
        found = bench.solve("approx", p, q, alpha, runs=1, **options)
        excesses.append(max(0, found.value / bench.solve("line", p, q, alpha, runs=1).value - 1))
        kept += found.row[2] >= alpha
    what = f"{count:,} inputs in one dimension{what}"
    yield [f"{what}: mean excess", *at_most(mean(excesses), 0.01, PERCENT)]
    yield [f"{what}: share that keep alpha", *at_least(kept / count, 0.999, "{:.1%}")]


def generated_cases(bench: Bench) -> Iterator[Row]:
    yield from one_dimension(bench, 1000, "")
    # An empty `fixed` keeps redblue_approx from handing the problem to the line solver.
    nothing = "SELECT 0 AS x, 'red' AS color WHERE false"
    yield from one_dimension(bench, 1000, ", by the search", fixed=nothing)
    UNIFORM.load(bench)
    radius = bench.solve("approx", 50, 50, 0.05, runs=1).value
    yield ["1M uniform points, p = q = 50, alpha = 0.05: radius",
           *at_most(radius, 0.0675, "{:.4f}")]
    UNIFORM.load(bench, 100)
    seconds = bench.solve("approx", 3, 3, 0.3).seconds
    yield ["100 points, p = q = 3: time", *at_most(seconds * 1000, 50, "{:.1f} ms")]


def cases(bench: Bench) -> None:
    if bench.data:
        table("Known cases", ["Cases", *VERDICT], known_cases(bench, bench.data))
    else:
        skip("the known cases", "give their folder as DATA=folder")


def effort(bench: Bench) -> None:
    if bench.data:
        table("Known cases at a high effort", ["Cases", *VERDICT],
              tsplib_site_cases(bench, bench.data, 6, 0.003))
    else:
        skip("the known cases at a high effort", "give their folder as DATA=folder")


def quality(bench: Bench) -> None:
    table("Generated cases", ["Cases", *VERDICT], generated_cases(bench))
