"""The cost of reading the same points from each way of storing them."""

import math
import struct
from operator import attrgetter
from typing import Callable, Iterator, Optional

from measure import MOST_RUNS, VERDICT, Bench, Row, Run, at_most, duration, table
from shapes import GEOGRAPHIC

EQUATOR_RADIUS = 6378137


def geopackage(x: float, y: float, srid: int = 4326) -> bytes:
    return struct.pack("<2sBBiBIdd", b"GP", 0, 1, srid, 1, 1, x, y)


def mercator(lon: float, lat: float) -> bytes:
    return geopackage(EQUATOR_RADIUS * math.radians(lon),
                      EQUATOR_RADIUS * math.asinh(math.tan(math.radians(lat))), 3857)


def spatialite(lon: float, lat: float) -> bytes:
    return struct.pack("<BBi4dBIddB", 0, 1, 4326, lon, lat, lon, lat, 0x7C, 1, lon, lat, 0xFE)


FORMS: list[tuple[str, Callable[[float, float], object], Optional[float]]] = [
    ("GeoPackage", geopackage, 1.3),
    ("SpatiaLite", spatialite, None),
    ("GeoPackage in Web Mercator", mercator, None),
    ("WKT", lambda lon, lat: f"SRID=4326;POINT({lon} {lat})", None),
    ("GeoJSON", lambda lon, lat: f'{{"type":"Point","coordinates":[{lon},{lat}]}}', None),
]


def read_once(bench: Bench, source: str) -> Run:
    """The least solving that there can be, so that the time is mostly that of reading."""
    return bench.run("SELECT radius FROM redblue_approx(?, 1, 0, 0) WHERE effort = 0",
                     f"SELECT * FROM {source}", runs=1)


def reading_rows(bench: Bench) -> Iterator[Row]:
    GEOGRAPHIC.load(bench)
    places = bench.db.execute("SELECT lon, lat FROM points").fetchall()
    bench.db.execute("ALTER TABLE points RENAME TO degrees")
    for name, encode, target in FORMS:
        bench.load(["geom"], ([encode(lon, lat)] for lon, lat in places))
        # In turns, so that a busy spell of the machine slows both alike.
        pairs = [(read_once(bench, "degrees"), read_once(bench, "points"))
                 for _ in range(MOST_RUNS)]
        plain, run = (min(runs, key=attrgetter("seconds")) for runs in zip(*pairs))
        if not math.isclose(run.value, plain.value, rel_tol=1e-9):
            raise AssertionError(f"{name}: the radius is {run.value}, not {plain.value}")
        ratio = run.seconds / plain.seconds
        yield [name, duration(run.seconds),
               *(at_most(ratio, target, "{:.2f}×") if target else [f"{ratio:.2f}×", "", ""])]
    bench.db.execute("DROP TABLE degrees")


def reading(bench: Bench) -> None:
    table("One center for a million points, against the same points in lat and lon",
          ["Stored as", "Time", *VERDICT], reading_rows(bench))
