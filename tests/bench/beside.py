"""This build beside another, case by case in one run: the time, the plan and the bound."""

from pathlib import Path
from statistics import geometric_mean, mean
from typing import Any, Callable, Iterator, NamedTuple, Optional, Sequence

from measure import ALL_POINTS, Bench, Row, Run, duration, skip, table
from planning import approx, cover, import_csv, least_mean
from shapes import CLUMPED, SHAPES, UNIFORM, Shape
from travel import ONE_WAY, TWO_WAY

STATES = {"Ohio": "39", "Texas": "48", "New York": "36", "California": "06", "Oregon": "41"}
# Reds and blues, and alpha as a share of the radius that they would have without it.
COUNTS = ((1, 0, 0), (3, 2, 1), (10, 0, 0), (12, 8, 1), (30, 0, 0))
PEOPLE: dict[str, Any] = {"weighted_by": "POPULATION"}


class Case(NamedTuple):
    name: str
    run: Callable[[Bench], Run]  # whose row is the value, and then its bound
    more_is_better: bool = False


class Family(NamedTuple):
    """Cases on the same tables."""
    name: str
    load: Callable[[Bench], None]
    cases: Sequence[Case]


# ---- A state's tracts ----


def fewest(run: Run) -> Run:
    return Run(run.seconds, run.peak_bytes, run.row[2:])


def state_cases(question: str, name: str, tracts: str, counts: tuple[int, int, float],
                radius: float) -> Iterator[Case]:
    p, q, share = counts
    alpha = share * radius
    for place, sites in (("anywhere", None), ("on sites", tracts)):
        how: dict[str, Any] = {"unit": "km", "sites": sites}

        def run(bench: Bench, how: dict[str, Any] = how) -> Run:
            if question == "radius":
                return approx(bench, tracts, p, q, alpha, **how)
            if question == "5% left out":
                return approx(bench, tracts, p, q, alpha, leave_out=0.05, **PEOPLE, **how)
            if question == "both colors":
                return approx(bench, tracts, p, max(q, 1), radius / 2, both_colors=1, **how)
            if question == "most served":
                return cover(bench, tracts, p, q, alpha, radius / 2, **PEOPLE, **how)
            if question == "fewest centers":
                return fewest(cover(bench, tracts, 1000, 0, 0, 1.05 * radius, **how))
            return least_mean(bench, tracts, p, q, alpha, **PEOPLE, **how)

        yield Case(f"{name}, {p} + {q}, {place}", run, question == "most served")


def rough_radius(bench: Bench, tracts: str, centers: int) -> float:
    """From the state's extent alone, so that both builds are asked the same."""
    area, = bench.db.execute(
        f"SELECT (max(LATITUDE + 0) - min(LATITUDE + 0)) * (max(LONGITUDE + 0) - "
        f"min(LONGITUDE + 0)) * cos(radians(avg(LATITUDE))) FROM ({tracts})").fetchone()
    return float(111 * 0.55 * (area / centers) ** 0.5)


def load_states(bench: Bench, data: Path) -> None:
    if not bench.db.execute("SELECT 1 FROM sqlite_schema WHERE name = 'by_state'").fetchone():
        import_csv(bench, "by_state", data / "data" / "census" / "tract2020.csv")
        bench.db.execute("CREATE INDEX states ON by_state(STATEFP)")


def tracts_of(state: str) -> str:
    return f"SELECT * FROM by_state WHERE STATEFP = '{STATES[state]}'"


def state_families(bench: Bench, data: Path) -> Iterator[Family]:
    """Each question meets each count of centers in two of the states."""
    load_states(bench, data)
    questions = ("radius", "5% left out", "both colors", "most served", "fewest centers", "average")
    for turn, question in enumerate(questions):
        cases: list[Case] = []
        for i, counts in enumerate(COUNTS * 2):
            state = list(STATES)[(i + turn + 2 * (i // len(COUNTS))) % len(STATES)]
            radius = rough_radius(bench, tracts_of(state), counts[0] + counts[1])
            cases += state_cases(question, state, tracts_of(state), counts, radius)
        yield Family(f"Tracts: {question}", lambda bench: load_states(bench, data), cases)


# ---- A million points ----


def million_family(shape: Shape) -> Family:
    def case(name: str, **options: Any) -> Case:
        return Case(name, lambda bench: approx(bench, ALL_POINTS, 50, 50, shape.alpha, runs=3,
                                               **options))

    return Family(f"A million points, {shape.name}", shape.load, [
        case("effort 0", effort=0), case("default"), case("both colors", both_colors=1),
        case("1% left out", leave_out=0.01)])


def line_family() -> Family:
    return Family(f"A million points, {CLUMPED.name}", CLUMPED.load, [
        Case("the exact line",
             lambda bench: bench.solve("line", 50, 50, CLUMPED.alpha, line=CLUMPED.line))])


# ---- By road ----


def load_roads(bench: Bench, data: Path, name: str, edges: str) -> None:
    import_csv(bench, "edges", data / "data" / "roads" / f"{name}_{edges}.csv")
    import_csv(bench, "nodes", data / "data" / "roads" / f"{name}_nodes.csv")


def road_families(data: Path) -> Iterator[Family]:
    nodes = "SELECT *, id AS node FROM nodes"

    def median(name: str, centers: int, points: str, sites: str, roads: str) -> Case:
        return Case(name, lambda bench: least_mean(bench, points, centers, sites=sites,
                                                   road_graph=roads))

    yield Family("Sydney's roads", lambda bench: load_roads(bench, data, "sydney", "arcs"), [
        median(f"{centers} medians on {where}", centers, nodes, sites, ONE_WAY)
        for centers in (20, 200)
        for where, sites in (("all nodes", nodes), ("a tenth", f"{nodes} WHERE id % 10 = 0"))])
    some = f"{nodes} LIMIT 100000"
    yield Family("Luxembourg", lambda bench: load_roads(bench, data, "luxembourg", "edges"), [
        median("50 medians", 50, some, some, TWO_WAY),
        Case("both colors, 10 + 10", lambda bench: approx(
            bench, some, 10, 10, 2, unit="km", both_colors=1, sites=some, road_graph=TWO_WAY))])


# ---- Tables ----


class Comparison(NamedTuple):
    name: str
    ours: Run
    theirs: Run
    sign: int  # 1 where a higher value is a worse plan

    def loss(self, column: int) -> float:
        """By what share our plan (column 0) or our bound (column 1) is the worse."""
        ours, theirs = self.ours.row[column], self.theirs.row[column]
        if not ours or not theirs:
            return 0
        return float(self.sign * (1 if column == 0 else -1) * (ours / theirs - 1))

    @property
    def speedup(self) -> float:
        return self.theirs.seconds / self.ours.seconds


def compare(bench: Bench, other: Bench, family: Family) -> list[Comparison]:
    family.load(bench)
    family.load(other)
    return [Comparison(case.name, case.run(bench), case.run(other),
                       -1 if case.more_is_better else 1) for case in family.cases]


def summary(name: str, results: list[Comparison]) -> Row:
    plans = [result.loss(0) for result in results]
    return [name, len(results), duration(geometric_mean(r.ours.seconds for r in results)),
            f"{geometric_mean(r.speedup for r in results):.1f}×", f"{mean(plans):+.2%}",
            f"{max(plans):+.2%}", f"{mean(r.loss(1) for r in results):+.2%}"]


def state_rows(bench: Bench, other: Bench, data: Path) -> Iterator[Row]:
    everything: list[Comparison] = []
    for family in state_families(bench, data):
        results = compare(bench, other, family)
        everything += results
        yield summary(family.name, results)
    yield summary("All", everything)
    yield summary("Those that take the other a second or more",
                  [result for result in everything if result.theirs.seconds >= 1] or everything)


def single_rows(bench: Bench, other: Bench, families: Sequence[Family],
                in_scans: bool) -> Iterator[Row]:
    for family in families:
        results = compare(bench, other, family)
        floor: Optional[float] = bench.floor().seconds if in_scans else None
        for result in results:
            times = [f"{run.seconds / floor:.1f} scans" if floor else duration(run.seconds)
                     for run in (result.theirs, result.ours)]
            yield [f"{family.name}: {result.name}", *times, f"{result.loss(0):+.2%}",
                   f"{result.loss(1):+.2%}", f"{result.ours.value / result.ours.row[1] - 1:.1%}"]


def beside(bench: Bench) -> None:
    if not bench.other:
        skip("the other build", "give its path as OTHER=path")
        return
    other = Bench(bench.other, bench.data)
    header = ["Case", "The other", "This build", "Plan worse by", "Bound worse by", "Gap"]
    million = [million_family(UNIFORM), million_family(SHAPES[1]), line_family()]
    table("A million points, beside the other build", header,
          single_rows(bench, other, million, in_scans=True))
    if not bench.data:
        skip("tracts and roads beside the other build", "give the known cases as DATA=folder")
        return
    table("A state's tracts, beside the other build",
          ["Question", "Cases", "Time", "As fast", "Plans worse by", "At worst", "Bounds worse by"],
          state_rows(bench, other, bench.data))
    table("By road, beside the other build", header,
          single_rows(bench, other, list(road_families(bench.data)), in_scans=False))
