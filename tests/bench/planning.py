"""What the sections on roads, weights and covering share: importing files, and the calls."""

import functools
import math
from pathlib import Path
from typing import Callable, Iterator, Sequence

from measure import VERDICT, Bench, Row, Run, at_least, skip, table
from quality import read_csv

# A reference is rounded to six decimals at worst, and a sum along a path has its own rounding.
SAME = 1e-7

Section = Callable[[Bench], None]


def import_csv(bench: Bench, name: str, path: Path) -> None:
    """Replaces a table with a file, every value as text, as the shell's .import leaves it."""
    rows = read_csv(path)
    columns = [f'"{column or "unnamed"}"' for column in rows[0]]
    store(bench, name, [f"{column} TEXT" for column in columns],
          (list(row.values()) for row in rows))


def store(bench: Bench, name: str, columns: Sequence[str], rows: Iterator[Row]) -> None:
    bench.db.executescript(
        f"DROP TABLE IF EXISTS {name}; CREATE TABLE {name}({', '.join(columns)}); BEGIN")
    bench.db.executemany(f"INSERT INTO {name} VALUES ({', '.join('?' for _ in columns)})", rows)
    bench.db.execute("COMMIT")


def call(bench: Bench, columns: str, function: str, arguments: Row, options: dict[str, object],
         runs: int) -> Run:
    named = "".join(f" AND {name} = ?" for name in options)
    places = ", ".join("?" for _ in arguments)
    return bench.run(f"SELECT {columns} FROM {function}({places}) WHERE true{named}",
                     *arguments, *options.values(), runs=runs)


def approx(bench: Bench, points: str, p: int, q: int = 0, alpha: float = 0, *, runs: int = 1,
           **options: object) -> Run:
    """The row is the radius and the lower bound."""
    return call(bench, "max(radius), max(lower_bound)", "redblue_approx", [points, p, q, alpha],
                options, runs)


def cover(bench: Bench, points: str, p: int, q: int, alpha: float, max_reach: float, *,
          runs: int = 1, **options: object) -> Run:
    """The row is the weight covered, its bound, the count of centers and the bound on new ones."""
    return call(bench, "total(served_weight), max(covered_bound), count(*), max(centers_bound)",
                "redblue_cover", [points, p, q, alpha, max_reach], options, runs)


def least_mean(bench: Bench, points: str, p: int, q: int = 0, alpha: float = 0, *, runs: int = 1,
               **options: object) -> Run:
    """The row is the mean, its bound, the weight not served, the centers and the largest load."""
    return call(bench, "max(mean_distance), max(mean_bound), max(uncovered), "
                "json_group_array(json(coords)), max(served_weight)",
                "redblue_median", [points, p, q, alpha], options, runs)


def is_proven(run: Run) -> bool:
    return bool(run.row[0] == run.row[1])


def gap(run: Run) -> float:
    """radius / lower_bound"""
    return run.value / float(run.row[1]) if run.row[1] else math.inf


def is_same(value: float, reference: object) -> bool:
    return abs(value - float(str(reference))) <= SAME * value


def all_of(what: str, outcomes: Sequence[bool]) -> Row:
    return [what, *at_least(sum(outcomes), len(outcomes))]


def equal(what: str, value: float, target: float) -> Row:
    return [what, f"{value:,.10g}", f"= {target:,.10g}",
            "yes" if is_same(value, target) else "**no**"]


def on_known_cases(title: str) -> Callable[[Callable[[Bench, Path], Iterator[Row]]], Section]:
    """Makes a section of the rows that a function gives from the folder of known cases."""
    def decorate(rows: Callable[[Bench, Path], Iterator[Row]]) -> Section:
        @functools.wraps(rows)
        def section(bench: Bench) -> None:
            if bench.data:
                table(title, ["Cases", *VERDICT], rows(bench, bench.data))
            else:
                skip(f"'{title}'", "give the folder of known cases as DATA=folder")
        return section
    return decorate
