"""Time and memory, mostly as multiples of a simpler query in the same run."""

from typing import Callable, Iterator

from measure import (ALL_POINTS, VERDICT, Bench, Row, Run, at_most, best_time, duration, megabytes,
                     table)
from shapes import CLUMPED, GEOGRAPHIC, MILLION, SCATTERED, SHAPES, UNIFORM, Shape, cube

Query = Callable[[Bench, Shape], Run]


def approx(each: int, effort: int) -> Query:
    return lambda bench, shape: bench.solve("approx", each, each, shape.alpha, effort=effort)


def line(bench: Bench, shape: Shape) -> Run:
    return bench.solve("line", 50, 50, shape.alpha, line=shape.line)


def store_centers(bench: Bench, count: int) -> None:
    bench.db.executescript(f"""
        DROP TABLE IF EXISTS centers;
        CREATE TABLE centers AS
        SELECT * FROM redblue_approx('{ALL_POINTS}', {count // 2}, {count // 2}, 0) WHERE effort = 0
    """)


def assign(bench: Bench, _: Shape) -> Run:
    store_centers(bench, 1000)
    return bench.run("SELECT max(distance), count(point_id), count(center_id) "
                     "FROM redblue_assign(?, 'SELECT * FROM centers')", ALL_POINTS)


QUERIES = {
    "approx, effort 0": approx(50, 0),
    "approx": approx(50, 1),
    "line": line,
    "assign": assign,
}


def speed_rows(bench: Bench) -> Iterator[Row]:
    targets: list[tuple[Shape, list[tuple[str, Query, float]]]] = [
        (UNIFORM, [("approx, effort 0, p + q = 100", approx(50, 0), 2.5),
                   ("approx, effort 0, p + q = 1,000", approx(500, 0), 4),
                   ("approx, p + q = 100", approx(50, 1), 8),
                   ("assign, 1,000 centers", assign, 6)]),
        (cube(32, MILLION // 10), [("assign, 1,000 centers", assign, 6)]),
        (SCATTERED, [("line, p = q = 50", line, 4)]),
        (CLUMPED, [("line, p = q = 50", line, 15)]),
    ]
    for shape, queries in targets:
        shape.load(bench)
        for name, query, target in queries:
            floor, run = bench.floor(), query(bench, shape)
            yield [name, shape.name, duration(floor.seconds), duration(run.seconds),
                   *at_most(run.seconds / floor.seconds, target, "{:.1f}×")]


def speed(bench: Bench) -> None:
    table("A million points (100,000 in 32 dimensions), against the floor",
          ["Query", "Points", "Floor", "Time", *VERDICT], speed_rows(bench))


def shapes(bench: Bench) -> None:
    runs: dict[tuple[str, str], Run] = {}

    def rows() -> Iterator[Row]:
        for shape in SHAPES:
            shape.load(bench)
            floor = bench.floor()
            for name, query in QUERIES.items():
                run = runs[shape.name, name] = query(bench, shape)
                yield [shape.name, f"{shape.count:,}", name, duration(run.seconds),
                       f"{run.seconds / floor.seconds:.1f}×", megabytes(run.peak_bytes),
                       f"{run.value:.4g}"]

    table("Shapes of data", ["Points", "Rows", "Query", "Time", "Floors", "Memory", "Radius"],
          rows())
    table("Geographic time over planar time", ["Query", *VERDICT], (
        [name, *at_most(runs[GEOGRAPHIC.name, name].seconds / runs[UNIFORM.name, name].seconds,
                        1.5, "{:.2f}×")] for name in QUERIES))


def scale_rows(bench: Bench) -> Iterator[Row]:
    UNIFORM.load(bench)
    small = {name: query(bench, UNIFORM) for name, query in QUERIES.items()}
    run = bench.solve("approx", 50, 50, 0.05, sites=f"{ALL_POINTS} LIMIT 100000")
    yield [f"approx, 1M points and 100,000 sites ({duration(run.seconds)}): memory",
           *at_most(run.peak_bytes / 1e6, 1000, "{:,.0f} MB")]
    UNIFORM.load(bench, 10 * MILLION)
    for name, query in QUERIES.items():
        run = query(bench, UNIFORM)
        yield [f"{name}, 10M points: time over that of 1M",
               *at_most(run.seconds / small[name].seconds, 12, "{:.1f}×")]
        yield [f"{name}, 10M points: bytes a point",
               *at_most(run.peak_bytes / (10 * MILLION), 48, "{:.1f}")]
    UNIFORM.load(bench, 100_000)
    run = bench.solve("approx", 5000, 5000, 0.01)
    yield ["approx, 100,000 points, p = q = 5,000: time", *at_most(run.seconds, 10, "{:.2f} s")]
    CLUMPED.load(bench, 100_000)
    run = bench.solve("line", 5000, 5000, 0.001, line=CLUMPED.line)
    yield ["line, 100,000 points, p = q = 5,000: time", *at_most(run.seconds, 10, "{:.2f} s")]


def scale(bench: Bench) -> None:
    table("Large inputs", ["Query", *VERDICT], scale_rows(bench))


def join_row(bench: Bench, name: str, call: str, join: str, columns: str = "*") -> Row:
    """Joins a function's rows directly, and again by way of a stored copy."""
    def by_copy() -> Row:
        bench.db.execute(f"CREATE TEMP TABLE copy AS SELECT {columns} FROM {call}")
        row: Row = bench.db.execute(join.format("copy")).fetchone()
        bench.db.execute("DROP TABLE copy")
        return row

    direct = bench.run(join.format(call))
    seconds, row = best_time(by_copy)
    if row != direct.row:
        raise AssertionError(f"{name}: the join gives {direct.row}, but the copy {row}")
    return [name, duration(seconds), duration(direct.seconds),
            *at_most(direct.seconds / seconds, 3, "{:.2f}×")]


def join_rows(bench: Bench) -> Iterator[Row]:
    UNIFORM.load(bench, 100_000)
    store_centers(bench, 100)
    for kind, key in (("integer", "rowid"), ("text", "'K' || rowid")):
        bench.db.executescript(f"""
            DROP TABLE IF EXISTS places;
            CREATE TABLE places(id {kind}, x, y);
            INSERT INTO places SELECT {key}, x, y FROM points""")
        for join in ("JOIN", "CROSS JOIN", "LEFT JOIN"):
            yield join_row(
                bench, f"{join} assign, {kind} ids",
                "redblue_assign('SELECT * FROM places', 'SELECT * FROM centers')",
                f"SELECT count(*), sum(center_id) FROM places {join} {{}} ON point_id = id",
                # Without the type of the id, SQLite would not index the copy.
                f"CAST(point_id AS {kind}) AS point_id, center_id, color, distance")
    for solver in ("approx", "line"):
        yield join_row(
            bench, f"LEFT JOIN {solver}", f"redblue_{solver}('{ALL_POINTS}', 5, 5, 0.05)",
            "SELECT count(*), sum(served) FROM points p "
            "LEFT JOIN {} ON center_id = 1 + p.rowid % 10")


def joins(bench: Bench) -> None:
    table("Joins at 100,000 points, against joining a stored copy",
          ["Join", "Copy", "Direct", *VERDICT], join_rows(bench))


def picture_rows(bench: Bench) -> Iterator[Row]:
    for shape in (UNIFORM, GEOGRAPHIC):
        shape.load(bench)
        for count in (100, 10_000):
            store_centers(bench, count)
            run = bench.run("SELECT length(CAST(svg AS BLOB)) "
                            "FROM redblue_svg(?, 'SELECT * FROM centers')", ALL_POINTS)
            yield [shape.name, f"{count:,}", duration(run.seconds),
                   *at_most(run.value / 1e6, 2, "{:.2f} MB")]


def pictures(bench: Bench) -> None:
    table("Pictures of a million points", ["Points", "Centers", "Time", *VERDICT],
          picture_rows(bench))
