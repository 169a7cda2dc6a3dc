"""Roads as lines and places as polygons: reading, snapping and assigning."""

import math
import struct
from collections import defaultdict
from pathlib import Path
from random import Random
from typing import Iterator, Sequence

from measure import VERDICT, Bench, Row, Run, at_most, duration, skip, table
from planning import call, store
from quality import read_csv

Vertex = tuple[float, float]

GEOPACKAGE = b"GP\x00\x01" + struct.pack("<i", 4326)
BLOCK = 0.002  # degrees from one street of a grid to the next


def packed(vertices: Sequence[Vertex]) -> bytes:
    return struct.pack("<I", len(vertices)) + b"".join(struct.pack("<2d", *at) for at in vertices)


def line(vertices: Sequence[Vertex]) -> Row:
    return [GEOPACKAGE + struct.pack("<BI", 1, 2) + packed(vertices)]


def tract(middle: Vertex, corners: int = 100) -> Row:
    turns = [math.tau * (corner % corners) / corners for corner in range(corners + 1)]
    ring = [(middle[0] + 0.004 * math.cos(turn), middle[1] + 0.003 * math.sin(turn))
            for turn in turns]
    return [GEOPACKAGE + struct.pack("<BII", 1, 3, 1) + packed(ring)]


def load_luxembourg(bench: Bench, data: Path) -> list[Vertex]:
    """Joins the edges into lines from one junction to the next. Returns the vertices."""
    folder = data / "data" / "roads"
    nodes = {row["id"]: (float(row["lon"]), float(row["lat"]))
             for row in read_csv(folder / "luxembourg_nodes.csv")}
    beside = defaultdict(list)
    for row in read_csv(folder / "luxembourg_edges.csv"):
        beside[row["source"]].append(row["target"])
        beside[row["target"]].append(row["source"])
    junctions = {node for node, others in beside.items() if len(others) != 2}

    def walk(node: str) -> Iterator[Vertex]:
        yield nodes[node]
        while beside[node]:
            last, node = node, beside[node].pop()
            beside[node].remove(last)
            yield nodes[node]
            if node in junctions:
                return

    store(bench, "roads", ["geom"],
          (line(list(walk(node))) for node in nodes if node in junctions
           for _ in tuple(beside[node]) if beside[node]))
    return list(nodes.values())


def load_grid(bench: Bench, side: int, links: int = 0) -> list[Vertex]:
    """Each street runs for one block, with a bend. A link runs straight from one junction to
    another, over all between. Returns the junctions."""
    corners = [(x, y) for x in range(side) for y in range(side)]
    store(bench, "roads", ["geom"], (
        line([(x * BLOCK, y * BLOCK), ((x + east / 2 + 0.1) * BLOCK, (y + 0.6 - east / 2) * BLOCK),
              ((x + east) * BLOCK, (y + 1 - east) * BLOCK)])
        for x, y in corners for east in (0, 1)))
    junctions = [(x * BLOCK, y * BLOCK) for x, y in corners]
    random = Random(1)
    bench.db.executemany("INSERT INTO roads VALUES (?)",
                         (line(random.sample(junctions, 2)) for _ in range(links)))
    return junctions


def scatter(vertices: Sequence[Vertex], count: int) -> Iterator[Vertex]:
    random = Random(count)
    for x, y in random.choices(vertices, k=count):
        yield x + random.uniform(-BLOCK, BLOCK), y + random.uniform(-BLOCK, BLOCK)


def assign(bench: Bench, vertices: Sequence[Vertex], count: int, as_polygons: bool,
           roads: str = "SELECT * FROM roads") -> Run:
    """Assigns that many places to 150 sites."""
    store(bench, "lots", ["lon", "lat"], scatter(vertices, 150))
    places = scatter(vertices, count)
    store(bench, "homes", ["geom"] if as_polygons else ["lon", "lat"],
          map(tract, places) if as_polygons else places)
    return call(bench, "max(distance)", "redblue_assign",
                ["SELECT * FROM homes", "SELECT * FROM lots"],
                {"road_graph": roads}, runs=3)


def paths(bench: Bench, vertices: Sequence[Vertex]) -> Iterator[Row]:
    plain = assign(bench, vertices, 100_000, False)
    for what, column, target in (("without geom", "distance", 1.15),
                                 ("with geom", "length(geom)", 10)):
        run = call(bench, f"max({column})", "redblue_paths",
                   ["SELECT * FROM homes", "SELECT * FROM lots"],
                   {"road_graph": "SELECT * FROM roads"}, runs=3)
        yield [*timed(bench, f"Luxembourg, 100,000 paths {what}, over assigning", run, False),
               *at_most(run.seconds / plain.seconds, target, "{:.2f}×")]


def timed(bench: Bench, what: str, run: Run, as_polygons: bool = True) -> Row:
    floor = bench.run("SELECT (SELECT sum(length(CAST(geom AS TEXT))) FROM roads), "
                      + ("(SELECT sum(length(CAST(geom AS TEXT))) FROM homes)"
                         if as_polygons else "(SELECT sum(lon) + sum(lat) FROM homes)"))
    return [what, duration(run.seconds), f"{run.seconds / floor.seconds:.0f}×"]


def line_rows(bench: Bench) -> Iterator[Row]:
    if bench.data:
        vertices = load_luxembourg(bench, bench.data)
        for what, count, as_polygons, target in (("2,000 polygons", 2000, True, 1),
                                                 ("1,000,000 points", 1_000_000, False, 3)):
            run = assign(bench, vertices, count, as_polygons)
            yield [*timed(bench, f"Luxembourg, {what}", run, as_polygons),
                   *at_most(run.seconds, target, "{:.2f} s")]
        plain, flat = (assign(bench, vertices, 2000, True, f"SELECT *{level} FROM roads")
                       for level in ("", ", 0 AS road_level"))
        yield [*timed(bench, "Luxembourg with 0 AS road_level, over without", flat),
               *at_most(flat.seconds / plain.seconds, 2, "{:.1f}×")]
        yield from paths(bench, vertices)
    for what, links in (("", 0), (", one in 500 a long link", 100)):
        small = assign(bench, load_grid(bench, 158, links), 2000, True)
        yield [*timed(bench, f"50,000 streets{what}, 2,000 polygons", small), "", "", ""]
        large = assign(bench, load_grid(bench, 500, 10 * links), 20_000, True)
        yield [*timed(bench, "Ten times as many of each", large),
               *at_most(large.seconds / small.seconds, 15, "{:.1f}×")]
    bench.db.executescript("DROP TABLE roads; DROP TABLE homes; DROP TABLE lots")


def lines(bench: Bench) -> None:
    table("Roads as lines: read, snapped and assigned to 150 sites",
          ["Layers", "Time", "Against a scan", *VERDICT], line_rows(bench))
    if not bench.data:
        skip("Luxembourg as lines", "give the folder of known cases as DATA=folder")
