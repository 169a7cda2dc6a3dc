"""Plans on sites and their proofs: by road, by a table of costs and in straight lines."""

from pathlib import Path
from random import Random
from statistics import mean
from typing import Iterator

from measure import ALL_POINTS, VERDICT, Bench, Row, Run, at_least, at_most, duration, table
from planning import all_of, approx, gap, import_csv, is_proven, is_same, on_known_cases, store
from quality import PERCENT, excess, load_instance, read_csv, slowest
from shapes import uniform

NODES = "SELECT * FROM nodes"
TWO_WAY = "SELECT source, target, cost, cost AS reverse_cost FROM edges"
ONE_WAY = "SELECT source, target, minutes AS cost, NULL AS reverse_cost FROM edges"
COSTS = "SELECT * FROM costs"


def load_pmed(bench: Bench, data: Path, case: dict[str, str]) -> None:
    import_csv(bench, "edges", data / "data" / "pmed" / f"{case['instance']}.csv")
    store(bench, "nodes", ["node"], ([node + 1] for node in range(int(case["nodes"]))))


def solve_pmed(bench: Bench, case: dict[str, str], effort: int = 1, runs: int = 1) -> Run:
    return approx(bench, NODES, int(case["k"]), runs=runs, sites=NODES, road_graph=TWO_WAY,
                  effort=effort)


@on_known_cases("The OR-Library graphs")
def pmed(bench: Bench, data: Path) -> Iterator[Row]:
    runs, optimal, proven_at_last = [], [], []
    for case in read_csv(data / "cases" / "pmed.csv"):
        load_pmed(bench, data, case)
        runs.append(solve_pmed(bench, case))
        optimal.append(is_same(runs[-1].value, case["radius"]))
        proven_at_last.append(is_proven(solve_pmed(bench, case, effort=6)))
    yield all_of("At the optimum", optimal)
    yield ["Proven", *at_least(mean(map(is_proven, runs)), 0.9, "{:.0%}")]
    yield all_of("Proven at effort 6", proven_at_last)
    yield slowest("Default effort", runs)


def solve_roads(bench: Bench, data: Path, case: dict[str, str]) -> Run:
    folder, name = data / "data" / "roads", case["network"]
    one_way = (folder / f"{name}_arcs.csv").exists()
    import_csv(bench, "edges", folder / f"{name}_{'arcs' if one_way else 'edges'}.csv")
    import_csv(bench, "nodes", folder / f"{name}_nodes.csv")
    places = "SELECT *, id AS node FROM nodes"
    return approx(bench, f"{places} WHERE {case['points']}", int(case["p"]), int(case["q"]),
                  float(case["alpha_km"]), unit="km", road_graph=ONE_WAY if one_way else TWO_WAY,
                  sites=f"{places} WHERE id % {int(case['site_step'])} = 0")


@on_known_cases("Road networks")
def roads(bench: Bench, data: Path) -> Iterator[Row]:
    solved = [(case, solve_roads(bench, data, case))
              for case in read_csv(data / "cases" / "roads.csv")]
    yield ["Mean excess",
           *at_most(mean(excess(run, case["radius"]) for case, run in solved), 0.01, PERCENT)]
    yield all_of("Perquimans: proven",
                 [is_proven(run) for case, run in solved if case["network"] == "perquimans"])
    for case, run in solved:
        if case["network"] == "luxembourg":
            what = "Luxembourg, every node a point and a site"
            yield [f"{what}: time", *at_most(run.seconds, 10, "{:.2f} s")]
            yield [f"{what}: memory", *at_most(run.peak_bytes / 1e6, 500, "{:.0f} MB")]


@on_known_cases("Proofs on sites")
def proofs(bench: Bench, data: Path) -> Iterator[Row]:
    import_csv(bench, "airports", data / "data" / "airports.csv")
    proven = []
    for case in read_csv(data / "cases" / "sites_airports.csv"):
        state = f"SELECT latitude, longitude FROM airports WHERE state = '{case['state']}'"
        run = approx(bench, state, int(case["p"]), int(case["q"]), float(case["alpha_km"]),
                     unit="km", sites=state)
        proven.append(is_proven(run) and is_same(run.value, case["radius_km"]))
    yield all_of("Airport sites: proven at the optimum", proven)
    gaps = []
    for case in read_csv(data / "cases" / "sites_tsplib.csv"):
        load_instance(bench, data, case["instance"])
        run = approx(bench, ALL_POINTS, int(case["k"]), sites=ALL_POINTS)
        gaps.append(gap(run))
    yield ["TSPLIB sites: mean radius / lower_bound", *at_most(mean(gaps), 1.03, "{:.3f}")]


def store_costs(bench: Bench, points: int, sites: int, id_form: str) -> None:
    """A cost is the straight distance, times a detour of up to 30% that differs for each pair."""
    random = Random(1)
    for name, count in (("homes", points), ("lots", sites)):
        store(bench, name, ["n INTEGER PRIMARY KEY", "x", "y"],
              ([n, *place] for n, place in enumerate(uniform(random, count))))
    bench.db.executescript(f"""
        DROP TABLE IF EXISTS costs;
        CREATE TABLE costs AS
        SELECT {id_form.format('l.n')} AS site_id, {id_form.format('h.n')} AS point_id,
               sqrt((l.x - h.x) * (l.x - h.x) + (l.y - h.y) * (l.y - h.y))
               * (1 + (l.n * 7919 + h.n) * 48271 % 10007 / 10007.0 * 0.3) AS cost
        FROM lots l CROSS JOIN homes h""")


def matrix_rows(bench: Bench, points: int = 10_000, sites: int = 1000) -> Iterator[Row]:
    for kind, id_form in (("integer", "{}"), ("text", "'K' || {}")):
        store_costs(bench, points, sites, id_form)
        ids = f"SELECT {id_form.format('n')} AS id, x, y FROM"
        for p, q, alpha in ((10, 0, 0), (10, 10, 0.2)):
            floor = bench.run("SELECT sum(cost) FROM costs")
            run = approx(bench, f"{ids} homes", p, q, alpha, sites=f"{ids} lots", cost_table=COSTS)
            yield [f"{kind} ids, p = {p}, q = {q}, alpha = {alpha}", duration(floor.seconds),
                   duration(run.seconds), f"{run.peak_bytes / (points * sites):.0f}",
                   f"{gap(run):.3f}",
                   *at_most(run.seconds / floor.seconds, 10, "{:.1f}×")]
    bench.db.execute("DROP TABLE costs")


def matrix(bench: Bench) -> None:
    table("A table of 10,000 points by 1,000 sites, against sum(cost)",
          ["Query", "Floor", "Time", "Bytes a row", "radius / lower_bound", *VERDICT],
          matrix_rows(bench))
