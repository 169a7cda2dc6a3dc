"""Questions with no known optimum, held against harder ones, plain plans and their own bounds."""

from pathlib import Path
from random import Random
from statistics import mean
from typing import Any, Iterator

from measure import ALL_POINTS, Bench, Row, at_least, at_most
from planning import approx, cover, equal, gap, import_csv, on_known_cases
from quality import PERCENT, load_instance
from questions import ENOUGH

TRACTS = "SELECT * FROM tracts"
CONTIGUOUS = f"{TRACTS} WHERE statefp NOT IN ('02', '15', '72')"
PEOPLE: dict[str, Any] = {"unit": "km", "weighted_by": "population"}
# By reach in km: the count from taking the tract that serves the most unserved ones, repeatedly.
# The order of ties moves these by about 2%.
GREEDY_COUNTS = {15: 7715, 25: 3866, 50: 1391, 100: 461}


def share_rows(bench: Bench) -> Iterator[Row]:
    for where, sites in (("on sites", CONTIGUOUS), ("anywhere", None)):
        radii, counts = [], []
        for share in (0, 0.0001, 0.001):
            options: dict[str, Any] = {"sites": sites, "leave_out": share, **PEOPLE}
            radii.append(approx(bench, CONTIGUOUS, 1000, **options).value)
            row = cover(bench, CONTIGUOUS, ENOUGH, 0, 0, 25, **options).row
            counts.append(row[2] if row[3] else float("inf"))
        for what, values in (("radius of 1,000 centers", radii), ("fewest within 25 km", counts)):
            yield [f"Tracts {where}, {what}: a small share left out, above none",
                   *at_most(max(values[1:]) / values[0] - 1, 0.01, PERCENT)]


def above_parked(bench: Bench, points: str, p: int, q: int, alpha: float, site: str,
                 **options: Any) -> list[str]:
    """Compares two colors with the reds alone, around a blue that is fixed on `site`."""
    both = approx(bench, points, p, q, alpha, sites=points, **options)
    parked = approx(bench, points, p, 0, alpha, sites=points,
                    fixed=f"SELECT *, 'blue' AS color FROM ({site})", **options)
    return at_most(both.value / parked.value - 1, 0.02, PERCENT)


def parked_rows(bench: Bench, data: Path) -> Iterator[Row]:
    remote = f"{TRACTS} WHERE statefp || countyfp || tractce = '12087980100'"
    yield ["Tracts, p = q = 1,000, alpha = 145 km: above blue parked on a remote tract",
           *above_parked(bench, CONTIGUOUS, 1000, 1000, 145, remote, unit="km")]
    load_instance(bench, data, "usa13509")
    yield ["usa13509, p = 1,200, q = 800, alpha = 12,900: above blue parked",
           *above_parked(bench, ALL_POINTS, 1200, 800, 12_900, f"{ALL_POINTS} WHERE rowid = 6257")]


def fewest_rows(bench: Bench) -> Iterator[Row]:
    for reach, greedy in GREEDY_COUNTS.items():
        run = cover(bench, TRACTS, ENOUGH, 0, 0, reach, unit="km", sites=TRACTS)
        what = f"The fewest tracts within {reach} km"
        yield [f"{what}: under greedy", *at_least(1 - run.row[2] / greedy, 0.08, PERCENT)]
        yield [f"{what}: over centers_bound", *at_most(run.row[2] / run.row[3], 1.15, "{:.3f}")]
        yield [f"{what}: time", *at_most(run.seconds, 10, "{:.2f} s")]
        yield [f"{what}: memory", *at_most(run.peak_bytes / 1e6, 300, "{:.0f} MB")]


def planted_rows(bench: Bench, balls: int = 10) -> Iterator[Row]:
    """Each ball's 475 points are within 1 of its middle, and 5% of all the points are noise."""
    for dims in (2, 3, 4, 5, 8):
        random = Random(1)
        noise = [[random.uniform(0, 100) for _ in range(dims)] for _ in range(26 * balls)]
        points = [[c + random.uniform(-1, 1) / dims ** 0.5 for c in middle]
                  for middle in noise[:balls] for _ in range(475)] + noise[balls:]
        random.shuffle(points)
        bench.load([f"c{axis}" for axis in range(dims)], points)
        yield equal(f"The fewest for planted balls in noise, {dims} dimensions",
                    cover(bench, ALL_POINTS, ENOUGH, 0, 0, 1, leave_out=0.05).row[2], balls)


def bound_rows(bench: Bench) -> Iterator[Row]:
    for where, sites, most_above, most_gap in (("on sites", TRACTS, 0.04, 1.12),
                                               ("anywhere", None, 0.1, 1.25)):
        for centers, reach in ((10, 300), (100, 60), (1000, 15)):
            what = f"Tracts {where}, {centers:,} centers"
            run = cover(bench, TRACTS, centers, 0, 0, reach, sites=sites, **PEOPLE)
            yield [f"{what}, {reach} km: covered_bound above covered",
                   *at_most(run.row[1] / run.value - 1, most_above, PERCENT)]
            run = approx(bench, TRACTS, centers, sites=sites, leave_out=0.05, **PEOPLE)
            yield [f"{what}, 5% left out: radius / lower_bound",
                   *at_most(gap(run), most_gap, "{:.3f}")]


def alpha_rows(bench: Bench, data: Path) -> Iterator[Row]:
    gaps = []
    for name in ("rat575", "rat783", "pr1002", "u1060", "rl1323"):
        load_instance(bench, data, name)
        for p, q, times in ((7, 3, 3), (30, 10, 4)):
            plain = approx(bench, ALL_POINTS, p + q, sites=ALL_POINTS).value
            gaps.append(gap(approx(bench, ALL_POINTS, p, q, times * plain, sites=ALL_POINTS)))
    yield ["TSPLIB sites, alpha 3 to 4 times the plain radius: mean radius / lower_bound",
           *at_most(mean(gaps), 1.12, "{:.3f}")]
    run = approx(bench, TRACTS, 750, 750, 50, unit="km", sites=TRACTS)
    yield ["Tracts on sites, p = q = 750, alpha = 50 km: time",
           *at_most(run.seconds, 3, "{:.2f} s")]


@on_known_cases("Off the benchmarks")
def off_benchmarks(bench: Bench, data: Path) -> Iterator[Row]:
    import_csv(bench, "tracts", data / "data" / "census" / "tract2020.csv")
    yield from share_rows(bench)
    yield from parked_rows(bench, data)
    yield from fewest_rows(bench)
    yield from planted_rows(bench)
    yield from bound_rows(bench)
    yield from alpha_rows(bench, data)
