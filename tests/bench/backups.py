"""Plans in which each color serves everyone."""

from pathlib import Path
from statistics import mean
from typing import Iterator

from measure import ALL_POINTS, Bench, Row, at_most
from off_benchmarks import TRACTS
from planning import SAME, all_of, approx, gap, import_csv, is_proven, is_same, on_known_cases
from quality import PERCENT, read_csv, slowest
from serving import counties_of, load_counties
from shapes import UNIFORM


def county_rows(bench: Bench, cases: list[dict[str, str]]) -> Iterator[Row]:
    on_sites, anywhere, optimal, no_worse, as_alone = [], [], [], [], []
    for case in cases:
        state, p, q = counties_of(case), int(case["p"]), int(case["q"])
        alpha, best = float(case["alpha_km"]), float(case["radius_km"])
        on_sites.append(approx(bench, state, p, q, alpha, unit="km", sites=state, both_colors=1))
        optimal.append(is_proven(on_sites[-1]) and is_same(on_sites[-1].value, best))
        anywhere.append(approx(bench, state, p, q, alpha, unit="km", both_colors=1))
        no_worse.append(anywhere[-1].value <= best * (1 + SAME))
        for sites in (state, None):
            reaches = bench.db.execute(
                "SELECT max(reach) FROM redblue_approx(?, ?, ?, 0, 'km') "
                "WHERE sites = ? AND both_colors = 1 GROUP BY color ORDER BY color DESC",
                (state, p, q, sites)).fetchall()
            as_alone += [
                reach <= approx(bench, state, count, unit="km", sites=sites).value * (1 + SAME)
                for (reach,), count in zip(reaches, (p, q))]
    yield all_of("Counties on sites: proven at the optimum", optimal)
    yield slowest("Counties on sites", on_sites)
    yield all_of("Anywhere: no worse than on sites", no_worse)
    yield ["Anywhere: mean radius / lower_bound", *at_most(mean(map(gap, anywhere)), 1.2, "{:.3f}")]
    yield all_of("alpha = 0: each color as good as alone", as_alone)


def tract_rows(bench: Bench, data: Path) -> Iterator[Row]:
    import_csv(bench, "tracts", data / "data" / "census" / "tract2020.csv")
    alone = approx(bench, TRACTS, 40, unit="km")
    run = approx(bench, TRACTS, 40, 40, 60, unit="km", both_colors=1)
    what = "Tracts, p = q = 40, alpha = 60 km"
    yield [f"{what}: above 40 of one color", *at_most(run.value / alone.value - 1, 0.08, PERCENT)]
    yield [f"{what}: time", *at_most(run.seconds, 4, "{:.2f} s")]


@on_known_cases("Both colors serve everyone")
def both(bench: Bench, data: Path) -> Iterator[Row]:
    load_counties(bench, data)
    yield from county_rows(bench, read_csv(data / "cases" / "both_colors.csv"))
    yield from tract_rows(bench, data)
    UNIFORM.load(bench)
    plain = approx(bench, ALL_POINTS, 50, 50, 0.05, runs=3)
    run = approx(bench, ALL_POINTS, 50, 50, 0.05, runs=3, both_colors=1)
    yield ["1M points, p = q = 50: time over that without both_colors",
           *at_most(run.seconds / plain.seconds, 3, "{:.1f}×")]
