"""The paper's own algorithms, and what people would use instead of redblue."""

import ctypes
import importlib
import re
import sqlite3
import time
from pathlib import Path
from typing import Any, Callable, Iterator, Optional

from measure import (ALL_POINTS, VERDICT, Bench, Row, Run, at_least, best_time, duration, megabytes,
                     skip, table)
from shapes import CLUMPED, SHAPES, UNIFORM, Shape

HEADER = ["Points", "Method", "Time", "Memory", "Radius"]


def result(points: str, method: str, run: Run) -> Row:
    memory = megabytes(run.peak_bytes) if run.peak_bytes >= 0 else "unknown"
    return [points, method, duration(run.seconds), memory, f"{run.value:.4g}"]


# ---- The paper ----


def paper_accepts(bench: Bench, solver: str, shape: Shape, count: int) -> bool:
    """A refusal comes at once, so a call that runs on is stopped and counts as accepted."""
    shape.load(bench, count)
    deadline = time.process_time() + 0.1
    bench.db.set_progress_handler(lambda: time.process_time() > deadline, 100)
    try:
        bench.solve(solver, 3, 3, 0.3, runs=1, method="paper")
    except sqlite3.DatabaseError as error:
        return "interrupted" in str(error)
    finally:
        bench.db.set_progress_handler(None, 0)
    return True


def largest_for_paper(bench: Bench, solver: str, shape: Shape) -> int:
    accepted, refused = 1, 100_001
    while refused - accepted > 1:
        count = min(4 * accepted, (accepted + refused) // 2)
        if paper_accepts(bench, solver, shape, count):
            accepted = count
        else:
            refused = count
    return accepted


def paper(bench: Bench) -> None:
    runs: dict[tuple[str, str], Run] = {}
    on_axis = Shape("", ["x"], lambda random, n: (row[:1] for row in CLUMPED.rows(random, n)))

    def rows() -> Iterator[Row]:
        for solver, shape in (("approx", UNIFORM), ("line", on_axis)):
            count = largest_for_paper(bench, solver, shape)
            shape.load(bench, count)
            for method in ("paper", "fast"):
                run = runs[solver, method] = bench.solve(solver, 3, 3, 0.3, method=method)
                yield result(f"{count:,}", f"{solver}, {method}", run)

    table("The paper's method at the most points it takes, p = q = 3", HEADER, rows())
    speedup = runs["line", "paper"].seconds / runs["line", "fast"].seconds
    table("The line solver against the paper's", ["Query", *VERDICT],
          iter([["line: the paper's time over ours", *at_least(speedup, 1000, "{:,.0f}×")]]))


# ---- Other tools ----


def optional(name: str) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError:
        return None


def resident_bytes(field: str) -> int:
    match = re.search(rf"{field}:\s*(\d+) kB", Path("/proc/self/status").read_text())
    return 1024 * int(match[1]) if match else 0


def run_rival(work: Callable[[], Any], radius_of: Callable[[Any], float]) -> Run:
    """Memory is the growth of the resident set, where Linux can tell."""
    before: Optional[int] = None
    try:
        ctypes.CDLL(None).malloc_trim(0)  # else memory freed earlier would be reused unseen
        Path("/proc/self/clear_refs").write_text("5")  # resets the peak
        before = resident_bytes("VmRSS")
    except (AttributeError, OSError):
        pass
    seconds, answer = best_time(work)
    peak = -1 if before is None else resident_bytes("VmHWM") - before
    return Run(seconds, peak, [radius_of(answer)])


def sampling_rows(bench: Bench, subsampling: Any) -> Iterator[Row]:
    """GUDHI gets its points in memory, while redblue reads them from the table."""
    def radius_of(centers: list[list[float]]) -> float:
        values = ", ".join(f"('red', {', '.join(map(repr, center))})" for center in centers)
        query = f"WITH c(color, {', '.join(bench.columns)}) AS (VALUES {values}) SELECT * FROM c"
        return bench.run("SELECT max(distance) FROM redblue_assign(?, ?)", ALL_POINTS, query).value

    for shape in SHAPES:
        if "lat" not in shape.columns:
            shape.load(bench)
            points = bench.db.execute(ALL_POINTS).fetchall()
            yield result(shape.name, "GUDHI", run_rival(
                lambda: subsampling.choose_n_farthest_points(
                    points=points, nb_points=100, starting_point=0), radius_of))
            for effort in (0, 1):
                run = bench.solve("approx", 100, 0, 0, effort=effort)
                yield result(shape.name, f"approx, effort {effort}", run)


def optimum_by_highs(points: list[Row], each: int, alpha: float) -> float:
    """Bisects the distances, asking each time for red and blue sites that cover within it."""
    numpy, optimize, sparse = map(optional, ("numpy", "scipy.optimize", "scipy.sparse"))
    distances = optional("scipy.spatial").distance_matrix(points, points)
    count = len(points)
    one = sparse.identity(count, format="csr")
    reds, blues = numpy.nonzero(distances < alpha)
    rules = [optimize.LinearConstraint(sparse.hstack([one[reds], one[blues]]), 0, 1),
             optimize.LinearConstraint(numpy.kron(numpy.eye(2), numpy.ones(count)), 1, each)]
    radii = numpy.unique(distances)
    low, high = 0, len(radii) - 1
    while low < high:
        middle = (low + high) // 2
        covers = numpy.tile(distances <= radii[middle], 2).astype(float)
        answer = optimize.milp(numpy.zeros(2 * count), integrality=1, bounds=optimize.Bounds(0, 1),
                               constraints=[*rules, optimize.LinearConstraint(covers, 1)])
        low, high = (low, middle) if answer.success else (middle + 1, high)
    return float(radii[low])


def program_rows(bench: Bench) -> Iterator[Row]:
    for count in (50, 100, 150):
        UNIFORM.load(bench, count)
        points = bench.db.execute(ALL_POINTS).fetchall()
        run = run_rival(lambda: optimum_by_highs(points, 4, 0.4), float)
        yield result(str(count), "HiGHS", run)
        yield result(str(count), "approx", bench.solve("approx", 4, 4, 0.4, sites=ALL_POINTS))


def rivals(bench: Bench) -> None:
    if subsampling := optional("gudhi.subsampling"):
        table("Farthest-point sampling, 100 centers", HEADER,
              sampling_rows(bench, subsampling))
    else:
        skip("farthest-point sampling", "GUDHI (python3-gudhi) is not installed")
    if hasattr(optional("scipy.optimize"), "milp"):
        table("The mixed-integer program, with the points as sites, p = q = 4", HEADER,
              program_rows(bench))
    else:
        skip("the mixed-integer program", "SciPy 1.9 or later (python3-scipy) is not installed")
