"""Runs queries against the extension, measures them, and prints Markdown tables."""

import ctypes
import sqlite3
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable, Iterable, Iterator, Optional, Sequence, TypeVar

Row = Sequence[Any]
T = TypeVar("T")

ALL_POINTS = "SELECT * FROM points"
VERDICT = ["Measured", "Target", "Met"]
MOST_RUNS = 5
REPEAT_SECONDS = 1.5  # a query is run again until this much time has gone into it


def best_time(work: Callable[[], T], runs: int = MOST_RUNS) -> tuple[float, T]:
    """The least CPU time of a few runs, and the result."""
    times: list[float] = []
    while True:
        start = time.process_time()
        result = work()
        times.append(time.process_time() - start)
        if len(times) == runs or sum(times) > REPEAT_SECONDS:
            return min(times), result


@dataclass
class Run:
    seconds: float
    peak_bytes: int
    row: Row

    @property
    def value(self) -> float:
        return float(self.row[0])


class Bench:
    """An in-memory database with the extension loaded, and the folder of known cases, if any."""

    def __init__(self, extension: str, data: Optional[Path], other: Optional[str] = None) -> None:
        self.extension = Path(extension)
        self.other = other  # the path of a build to compare with
        self.data = data
        self.columns: Sequence[str] = []
        self.db = sqlite3.connect(":memory:", isolation_level=None)
        self.db.enable_load_extension(True)
        self.db.load_extension(extension)
        self.db.execute("PRAGMA temp_store = memory")
        # The extension takes all its memory from SQLite, whose counters are exact.
        self.library = ctypes.CDLL(getattr(sys.modules["_sqlite3"], "__file__", None))
        self.library.sqlite3_memory_used.restype = ctypes.c_int64
        self.library.sqlite3_memory_highwater.restype = ctypes.c_int64

    def load(self, columns: Sequence[str], rows: Iterable[Row]) -> None:
        """Replaces the table `points`."""
        self.columns = columns
        self.db.executescript(
            f"DROP TABLE IF EXISTS points; CREATE TABLE points({', '.join(columns)}); BEGIN"
        )
        self.db.executemany(f"INSERT INTO points VALUES ({', '.join('?' for _ in columns)})", rows)
        self.db.execute("COMMIT")

    def run(self, sql: str, *arguments: object, runs: int = MOST_RUNS) -> Run:
        """Times a query that returns one row."""
        before = self.library.sqlite3_memory_used()
        self.library.sqlite3_memory_highwater(1)
        seconds, rows = best_time(lambda: self.db.execute(sql, arguments).fetchall(), runs)
        return Run(seconds, self.library.sqlite3_memory_highwater(0) - before, rows[0])

    def floor(self) -> Run:
        """The least that any query over all the coordinates can cost."""
        return self.run(f"SELECT {', '.join(f'sum({name})' for name in self.columns)} FROM points")

    def solve(self, solver: str, p: int, q: int, alpha: float, runs: int = MOST_RUNS,
              **options: object) -> Run:
        """Plans `points`. The row is the radius, the lower bound and the separation."""
        named = "".join(f" AND {name} = ?" for name in options)
        return self.run(
            f"SELECT max(radius), max(lower_bound), max(separation) "
            f"FROM redblue_{solver}('{ALL_POINTS}', ?, ?, ?) WHERE true{named}",
            p, q, alpha, *options.values(), runs=runs)


def table(title: str, header: Sequence[str], rows: Iterator[Row]) -> None:
    print(f"### {title}\n\n| {' | '.join(header)} |\n|{' --- |' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(str(cell) for cell in row)} |", flush=True)
    print()


def skip(what: str, reason: str) -> None:
    print(f"Skipped {what}: {reason}.\n")


def duration(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds >= 1 else f"{seconds * 1000:.3g} ms"


def megabytes(size: float) -> str:
    return f"{size / 1e6:.1f} MB"


def at_most(value: float, target: float, form: str = "{:.2f}") -> list[str]:
    """The cells under VERDICT."""
    return [form.format(value), f"≤ {form.format(target)}", "yes" if value <= target else "**no**"]


def at_least(value: float, target: float, form: str = "{:,.0f}") -> list[str]:
    return [form.format(value), f"≥ {form.format(target)}", "yes" if value >= target else "**no**"]
