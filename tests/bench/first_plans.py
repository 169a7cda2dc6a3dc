"""Effort 0 beside the default effort, and beside fpsample's farthest-point traversal."""

from functools import partial
from pathlib import Path
from statistics import mean
from typing import Any, Iterator

from beside import STATES, load_states, tracts_of
from measure import ALL_POINTS, VERDICT, Bench, Row, at_most, best_time, duration, skip, table
from planning import approx, on_known_cases
from quality import PERCENT
from rivals import optional
from shapes import SHAPES, UNIFORM

TREE_HEIGHT = 7  # that fpsample advises for a large input


@on_known_cases("Effort 0 on a state's tracts")
def on_tracts(bench: Bench, data: Path) -> Iterator[Row]:
    load_states(bench, data)
    for place in ("anywhere", "on sites"):
        excesses = []
        for tracts in map(tracts_of, STATES):
            for centers in (1, 5, 10, 30):
                first, usual = (approx(bench, tracts, centers, unit="km", effort=effort,
                                       sites=tracts if place == "on sites" else None).value
                                for effort in (0, 1))
                excesses.append(first / usual - 1)
        yield [f"Above the default's radius, {place}", *at_most(mean(excesses), 0.15, PERCENT)]


def fpsample_rows(bench: Bench, fpsample: Any, spatial: Any) -> Iterator[Row]:
    """fpsample starts from an array in memory, so a scan of the table is added to its time."""
    for shape in (UNIFORM, SHAPES[1]):
        shape.load(bench)
        points = optional("numpy").array(bench.db.execute(ALL_POINTS).fetchall())
        floor = bench.floor().seconds
        for centers in (100, 1000):
            seconds, chosen = best_time(partial(
                fpsample.bucket_fps_kdline_sampling, points, centers, h=TREE_HEIGHT, start_idx=0))
            radius = spatial.cKDTree(points[chosen]).query(points)[0].max()
            run = approx(bench, ALL_POINTS, centers, runs=5, effort=0)
            yield [f"{shape.name}, {centers:,} centers", duration(floor), duration(seconds),
                   duration(run.seconds), f"{run.value / radius:.2f}",
                   *at_most(run.seconds / (floor + seconds), 1)]


def first_plans(bench: Bench) -> None:
    on_tracts(bench)
    fpsample, spatial = optional("fpsample"), optional("scipy.spatial")
    if not fpsample or not spatial:
        skip("fpsample", "name a Python that has fpsample and SciPy as PYTHON=path")
        return
    table("Effort 0 on a million points: our time over that of a scan and fpsample",
          ["Points", "Scan", "fpsample", "redblue", "Our radius over its", *VERDICT],
          fpsample_rows(bench, fpsample, spatial))
