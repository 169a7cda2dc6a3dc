"""The cost of reading the same points from each way of storing them."""

import math
import struct
from typing import Callable, Iterator, Optional

from measure import VERDICT, Bench, Row, at_most, duration, table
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


def reading_rows(bench: Bench) -> Iterator[Row]:
    GEOGRAPHIC.load(bench)
    places = bench.db.execute("SELECT lon, lat FROM points").fetchall()
    # The least solving that there can be, so that the time is mostly that of reading.
    plain = bench.solve("approx", 1, 0, 0, effort=0)
    yield ["lat and lon", duration(plain.seconds), "", "", ""]
    for name, encode, target in FORMS:
        bench.load(["geom"], ([encode(lon, lat)] for lon, lat in places))
        run = bench.solve("approx", 1, 0, 0, effort=0)
        if not math.isclose(run.value, plain.value, rel_tol=1e-9):
            raise AssertionError(f"{name}: the radius is {run.value}, not {plain.value}")
        ratio = run.seconds / plain.seconds
        yield [name, duration(run.seconds),
               *(at_most(ratio, target, "{:.2f}×") if target else [f"{ratio:.2f}×", "", ""])]


def reading(bench: Bench) -> None:
    table("One center for a million points, against the same points in lat and lon",
          ["Stored as", "Time", *VERDICT], reading_rows(bench))
