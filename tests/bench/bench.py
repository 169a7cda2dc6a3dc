"""Measures redblue against its targets and prints the results as Markdown tables."""

import argparse
import sqlite3
from pathlib import Path

import average
import backups
import beside
import capacities
import cliffs
import first_plans
import lines
import many
import off_benchmarks
import peers
import quality
import reading
import rivals
import serving
import sharing
import timing
import travel
from measure import Bench

SECTIONS = {section.__name__: section for section in (
    quality.cases, quality.quality, timing.speed, timing.shapes, timing.scale, timing.joins,
    travel.pmed, travel.roads, travel.proofs, travel.matrix, serving.leave_out, serving.covering,
    serving.outliers, backups.both, average.median, capacities.loads, sharing.sharing,
    off_benchmarks.off_benchmarks, cliffs.cliffs, peers.published, peers.spopt,
    many.many, timing.pictures, reading.reading, lines.lines,
    rivals.paper, rivals.rivals, quality.effort, first_plans.first_plans, beside.beside)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("extension", help="the path of the built extension")
    parser.add_argument("--data", type=Path, help="the folder that holds cases/ and data/")
    parser.add_argument("--other", help="the path of another build, to compare with")
    parser.add_argument("sections", nargs="*", help=f"some of: {', '.join(SECTIONS)}")
    arguments = parser.parse_intermixed_args()
    for name in arguments.sections:
        if name not in SECTIONS:
            parser.error(f"no section is named '{name}': choose from {', '.join(SECTIONS)}")
    if arguments.data and not (arguments.data / "cases").is_dir():
        parser.error(f"{arguments.data} has no folder cases/")
    if not hasattr(sqlite3.Connection, "enable_load_extension"):
        parser.error("this Python cannot load SQLite extensions: name another as PYTHON=path")
    bench = Bench(arguments.extension, arguments.data, arguments.other)
    for name in arguments.sections or SECTIONS:
        SECTIONS[name](bench)


if __name__ == "__main__":
    main()
