"""Plans for points that are sharded over many SQLite files, on a Dask cluster.

    python3 plan_shards.py 12 8 400 shards/*.db --unit km

No machine holds all the points. Each shard sends a sample that spans it: the start of its
farthest-point traversal (Gonzalez), which is what redblue_approx returns at effort 0. One solve
runs on the union of the samples. Then, in rounds, the shards score the plan and send their
worst-served points, and the solve is repeated with those added.

The later solves choose among sites on a small grid around each center, a trust region that shrinks
when a round gains nothing. A free solve would move to wherever the sample is thinnest, look better
there than it is, and never settle.

The radius is measured on every shard. The lower bound is the first solve's, and holds for all the
points because it is proven for a subset of them.
"""

import argparse
import json
import math
import sqlite3
import sys
from contextlib import closing, contextmanager
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Iterator, Optional, Sequence

import redblue
from distributed import Client

SAMPLE_SIZE = 2000  # the most points that a shard sends in a round
MOST_ROUNDS = 8  # each reads every shard once
TOLERANCE = 0.0005  # steps below this share of the radius are not worth a round
WORST_SERVED = 0.9  # from this share of the radius on, a small step may make a point the farthest
GRID = range(-2, 3)  # in steps from a center, along each axis
UNITS_PER_DEGREE = {"m": 111_195, "km": 111.195, "mi": 69.093}

Point = tuple[float, float]
Center = tuple[float, float, str]  # and its color


@dataclass(frozen=True)
class Problem:
    p: int
    q: int
    alpha: float
    unit: Optional[str] = None  # None for planar points
    effort: int = 2
    table: str = "points"

    @property
    def columns(self) -> str:
        return "lat, lon" if self.unit else "x, y"


@dataclass(frozen=True)
class Plan:
    centers: list[Center]
    radius: float
    lower_bound: float


@contextmanager
def connect(shard: Optional[str] = None) -> Iterator[sqlite3.Connection]:
    """Any error in opening or reading a shard becomes a ValueError that names the file."""
    uri = f"{Path(shard).as_uri()}?mode=ro" if shard else ":memory:"
    try:
        with closing(sqlite3.connect(uri, uri=True)) as db:
            redblue.load(db)
            yield db
    except sqlite3.Error as error:
        raise ValueError(f"{shard}: {error}" if shard else str(error)) from error


def farthest_points(db: sqlite3.Connection, problem: Problem, query: str, size: int) -> list[Point]:
    """Up to `size` distinct points of a query, as numbers even where it has them as text."""
    return db.execute(
        f"""SELECT {problem.columns} FROM redblue_approx(:query, :size, 0, 0)
            WHERE sites = :query AND effort = 0 AND served > 0""",
        {"query": query, "size": size}).fetchall()


def sample_shard(shard: str, problem: Problem, size: int) -> list[Point]:
    with connect(shard) as db:
        return farthest_points(db, problem, f"SELECT {problem.columns} FROM {problem.table}", size)


def score_shard(shard: str, problem: Problem, size: int, plan: Plan) -> tuple[float, list[Point]]:
    """The plan's radius on its own points and this shard's, and some that it serves worst."""
    with connect(shard) as db:
        db.execute(f"CREATE TEMP TABLE plan_centers({problem.columns}, color)")
        db.executemany("INSERT INTO plan_centers VALUES (?, ?, ?)", plan.centers)
        db.execute(
            f"""CREATE TEMP TABLE worst_served AS
                SELECT {problem.columns}, a.distance
                FROM redblue_assign(?, 'SELECT * FROM plan_centers', ?) a
                CROSS JOIN {problem.table} t ON t.rowid = a.point_id
                WHERE a.distance > ?""",
            (f"SELECT rowid AS id, {problem.columns} FROM {problem.table}", problem.unit,
             WORST_SERVED * plan.radius))
        (radius,) = db.execute("SELECT max(distance) FROM worst_served").fetchone()
        # A traversal finds every place that the plan misses. But like shards have like traversals,
        # so most of the sample is drawn by a multiplicative hash, to fill those places in.
        worst = f"SELECT {problem.columns} FROM worst_served"
        missed = farthest_points(
            db, problem, f"{worst} WHERE distance > {plan.radius} ORDER BY distance DESC",
            math.ceil(size / 4))
        drawn = farthest_points(
            db, problem,
            f"{worst} ORDER BY rowid * 2654435761 % 4294967296 LIMIT {size - len(missed)}", size)
        return max(radius or 0, plan.radius), missed + drawn


def solve(problem: Problem, points: Sequence[Point], sites: Sequence[Point] = ()) -> Plan:
    with connect() as db:
        for table, places in ("sample", points), ("sites", sites):
            db.execute(f"CREATE TABLE {table}({problem.columns})")
            db.executemany(f"INSERT INTO {table} VALUES (?, ?)", places)
        rows = db.execute(
            f"""SELECT {problem.columns}, color, radius, lower_bound
                FROM redblue_approx('SELECT * FROM sample', :p, :q, :alpha, :unit)
                WHERE effort = :effort AND strict = 1 AND sites = :sites""",
            {**asdict(problem), "sites": "SELECT * FROM sites" if sites else None}).fetchall()
    return Plan([row[:3] for row in rows], *rows[0][3:])


def grid_around(problem: Problem, center: Center, step: float) -> list[Point]:
    if not problem.unit:
        x, y, _ = center
        return [(x + i * step, y + j * step) for i in GRID for j in GRID]
    lat, lon, _ = center
    north = step / UNITS_PER_DEGREE[problem.unit]
    east = north / math.cos(math.radians(lat))
    return [(lat + i * north, math.remainder(lon + j * east, 360))
            for i in GRID for j in GRID if abs(lat + i * north) <= 90]


def plan_shards(client: Client, shards: list[str], problem: Problem,
                size: int = SAMPLE_SIZE) -> Plan:
    """`shards` are absolute paths, which every worker must be able to open."""
    samples = client.map(sample_shard, shards, problem=problem, size=size, pure=False)
    union = {point for sample in samples for point in sample.result()}
    if not union:
        raise ValueError("the shards have no points")

    def score(plan: Plan) -> Plan:
        tasks = client.map(score_shard, shards, problem=problem, size=size, plan=plan, pure=False)
        scores = [task.result() for task in tasks]
        radius = max(radius for radius, _ in scores)
        print(f"radius {plan.radius:.6g} on {len(union)} points, {radius:.6g} on all",
              file=sys.stderr)
        union.update(*(sample for _, sample in scores))
        return replace(plan, radius=radius)

    first = solve(problem, sorted(union))
    best = score(first)
    step = (best.radius - first.radius) / (len(GRID) - 1)  # the grid spans the sample's error
    for _ in range(MOST_ROUNDS - 1):
        if step <= TOLERANCE * best.radius:
            break
        sites = [site for center in best.centers for site in grid_around(problem, center, step)]
        plan = score(solve(problem, sorted(union), sites))
        if plan.radius < best.radius:
            best = plan
        else:
            step /= 2
    return replace(best, lower_bound=first.lower_bound)


def main() -> None:
    parser = argparse.ArgumentParser(description="Plans for points in many SQLite files.")
    parser.add_argument("p", type=int, help="red centers")
    parser.add_argument("q", type=int, help="blue centers")
    parser.add_argument("alpha", type=float, help="the least distance from a red to a blue")
    parser.add_argument("shards", nargs="+", type=Path, help="SQLite files")
    parser.add_argument("--unit", choices=UNITS_PER_DEGREE,
                        help="read the columns lat and lon, and not x and y")
    parser.add_argument("--table", default=Problem.table, help="default: %(default)s")
    parser.add_argument("--effort", type=int, default=Problem.effort, help="default: %(default)s")
    parser.add_argument("--scheduler", help="a Dask scheduler's address; default: a local cluster")
    args = parser.parse_args()
    problem = Problem(args.p, args.q, args.alpha, args.unit, args.effort, args.table)
    for shard in args.shards:
        if not args.scheduler and not shard.is_file():
            parser.error(f"{shard} is not a file")
    client = Client(args.scheduler) if args.scheduler else Client(dashboard_address=None)
    with client:
        try:
            plan = plan_shards(client, [str(shard.absolute()) for shard in args.shards], problem)
        except ValueError as error:
            sys.exit(f"{parser.prog}: {error}")
    print(json.dumps(asdict(plan)))


if __name__ == "__main__":
    main()
