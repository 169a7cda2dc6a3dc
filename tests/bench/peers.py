"""The answers that spopt and maxcovr publish, and spopt's and HiGHS's time for the same proof."""

import warnings
from pathlib import Path
from typing import Any, Callable, Iterator, Optional

from measure import (ALL_POINTS, VERDICT, Bench, Row, Run, at_least, best_time, duration, skip,
                     table)
from planning import (all_of, approx, cover, equal, import_csv, is_proven, is_same, least_mean,
                      on_known_cases)
from quality import read_csv
from rivals import optimum_by_highs, optional
from shapes import UNIFORM
from travel import COSTS, NODES, TWO_WAY, load_pmed, solve_pmed

TRACTS = "SELECT * FROM tracts"
STORES = "SELECT * FROM stores"
STORE_COUNT = 16
PEER_SECONDS = 60  # after which HiGHS has not finished
PEER_NODES = 200  # a larger graph's program would not finish either


def load_san_francisco(bench: Bench, data: Path) -> None:
    import_csv(bench, "distances", data / "data" / "spopt" / "distances.csv")
    bench.db.executescript("""
        DROP TABLE IF EXISTS costs; DROP TABLE IF EXISTS tracts; DROP TABLE IF EXISTS stores;
        CREATE TABLE costs AS
        SELECT name AS site_id, DestinationName AS point_id, distance + 0 AS cost FROM distances;
        CREATE TABLE tracts AS SELECT DISTINCT DestinationName AS id, demand FROM distances;
        CREATE TABLE stores AS SELECT DISTINCT name AS id FROM distances""")


def least_radius(bench: Bench) -> Run:
    return approx(bench, TRACTS, 4, runs=5, sites=STORES, cost_table=COSTS)


def most_demand(bench: Bench) -> Run:
    return cover(bench, TRACTS, 4, 0, 0, 5000, runs=5, sites=STORES, cost_table=COSTS,
                 weighted_by="demand")


def fewest_stores(bench: Bench, reach: float, fixed: tuple[str, ...] = ()) -> Run:
    """The row is the count of new stores, and its bound."""
    run = cover(bench, TRACTS, STORE_COUNT, 0, 0, reach, runs=5, sites=STORES, cost_table=COSTS,
                fixed=f"{STORES} WHERE id IN {fixed}" if fixed else None)
    return Run(run.seconds, run.peak_bytes, [run.row[2] - len(fixed), run.row[3]])


@on_known_cases("The published answers of spopt and maxcovr")
def published(bench: Bench, data: Path) -> Iterator[Row]:
    load_san_francisco(bench, data)
    proofs = [least_radius(bench), fewest_stores(bench, 5000), fewest_stores(bench, 8000),
              fewest_stores(bench, 8000, ("Store_3", "Store_7"))]
    yield equal("spopt: the least radius with 4 stores", proofs[0].value, 7403.063811)
    yield equal("spopt: the most demand within 5,000", most_demand(bench).value, 875_247)
    yield equal("spopt: the fewest stores within 5,000", proofs[1].value, 8)
    yield equal("spopt: the fewest stores within 8,000", proofs[2].value, 3)
    yield equal("spopt: the same beside two fixed ones", proofs[3].value, 2)
    yield all_of("spopt: the radius and the counts proven", [is_proven(run) for run in proofs])
    import_csv(bench, "buildings", data / "data" / "york" / "york.csv")
    import_csv(bench, "crimes", data / "data" / "york" / "york_crime.csv")
    for count, crimes in ((0, 339), (20, 540), (100, 693)):
        run = cover(bench, "SELECT * FROM crimes", count, 0, 0, 100,
                    sites="SELECT * FROM buildings WHERE grade <> 'I'",
                    fixed="SELECT * FROM buildings WHERE grade = 'I'")
        yield equal(f"maxcovr: the most crimes with {count} more towers", run.value, crimes)


# ---- Time to a proof ----


def by_spopt(build: Callable[[], Any]) -> tuple[float, Optional[float]]:
    """The time to build and solve a model from a matrix in memory, and its optimum if proven."""
    pulp = optional("pulp")

    def work() -> Optional[float]:
        problem = build().problem
        problem.solve(pulp.HiGHS(msg=False, timeLimit=PEER_SECONDS, gapRel=0))
        proven = problem.sol_status == pulp.LpSolutionOptimal
        return float(problem.objective.value()) if proven else None

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return best_time(work)


def race(case: str, peer: tuple[float, Optional[float]], ours: Run,
         needs_proof: bool = True) -> Row:
    seconds, optimum = peer
    times = [case, duration(seconds),
             duration(ours.seconds) + ("" if is_proven(ours) else ", not proven")]
    if optimum is None:
        return [*times, "the peer did not finish", "", ""]
    differs = abs(ours.value - optimum) > 1e-5 * optimum  # HiGHS's tolerance
    if differs or (needs_proof and not is_proven(ours)):
        return [*times, f"{ours.row[0]}, bound {ours.row[1]}", f"= {optimum:.10g}", "**no**"]
    return [*times, *at_least(seconds / ours.seconds, 20, "{:,.0f}×")]


def san_francisco_arrays(bench: Bench) -> tuple[Any, Any]:
    """The costs by tract and store, and the demand."""
    numpy = optional("numpy")
    costs = numpy.array(bench.db.execute(
        "SELECT cost FROM costs ORDER BY point_id, site_id").fetchall()).reshape(-1, STORE_COUNT)
    demand = numpy.array(bench.db.execute("SELECT demand + 0 FROM tracts ORDER BY id").fetchall())
    return costs, demand.ravel()


def san_francisco_races(bench: Bench, data: Path, locate: Any) -> Iterator[Row]:
    load_san_francisco(bench, data)
    costs, demand = san_francisco_arrays(bench)
    yield race("San Francisco, the least radius: spopt",
               by_spopt(lambda: locate.PCenter.from_cost_matrix(costs, 4)), least_radius(bench))
    yield race("San Francisco, the most demand: spopt",
               by_spopt(lambda: locate.MCLP.from_cost_matrix(costs, demand, 5000, 4)),
               most_demand(bench))
    yield race("San Francisco, the fewest stores: spopt",
               by_spopt(lambda: locate.LSCP.from_cost_matrix(costs, 5000)),
               fewest_stores(bench, 5000))


def pmed_costs(bench: Bench, count: int) -> Any:
    """spopt gets the shortest paths ready made, while redblue reads the edges."""
    numpy, graphs = optional("numpy"), optional("scipy.sparse.csgraph")
    edges = numpy.full((count, count), numpy.inf)
    for source, target, cost, _ in bench.db.execute(TWO_WAY):
        at = int(source) - 1, int(target) - 1
        edges[at] = min(edges[at], float(cost))
    return graphs.shortest_path(edges, directed=False)


def pmed_races(bench: Bench, data: Path, locate: Any) -> Iterator[Row]:
    for case in read_csv(data / "cases" / "pmed.csv"):
        count = int(case["nodes"])
        if count <= PEER_NODES:
            load_pmed(bench, data, case)
            costs = pmed_costs(bench, count)
            peer = by_spopt(lambda: locate.PCenter.from_cost_matrix(costs, int(case["k"])))
            if peer[1] is not None and not is_same(round(peer[1]), case["radius"]):
                raise AssertionError(f"{case['instance']}: spopt was given another problem")
            yield race(f"{case['instance']}: spopt", peer, solve_pmed(bench, case, runs=5))


def median_race(case: str, locate: Any, costs: Any, weights: Any, count: int, ours: Run) -> Row:
    seconds, total = by_spopt(lambda: locate.PMedian.from_cost_matrix(costs, weights, count))
    optimum = None if total is None else total / weights.sum()
    return race(f"{case}, the least average: spopt", (seconds, optimum), ours, needs_proof=False)


def median_races(bench: Bench, data: Path, locate: Any) -> Iterator[Row]:
    load_san_francisco(bench, data)
    costs, demand = san_francisco_arrays(bench)
    yield median_race("San Francisco", locate, costs, demand, 4, least_mean(
        bench, TRACTS, 4, runs=5, sites=STORES, cost_table=COSTS, weighted_by="demand"))
    for case in read_csv(data / "cases" / "median_pmed.csv"):
        if case["instance"] in ("pmed1", "pmed3"):
            load_pmed(bench, data, case)
            count, k = int(case["nodes"]), int(case["k"])
            yield median_race(
                case["instance"], locate, pmed_costs(bench, count), optional("numpy").ones(count),
                k, least_mean(bench, NODES, k, runs=5, sites=NODES, road_graph=TWO_WAY))


def separation_races(bench: Bench) -> Iterator[Row]:
    """spopt has no colors, so here HiGHS gets a program of our own."""
    for count in (50, 100, 150):
        UNIFORM.load(bench, count)
        points = bench.db.execute(ALL_POINTS).fetchall()
        yield race(f"{count} points as sites, p = q = 4, alpha = 0.4: HiGHS",
                   best_time(lambda: optimum_by_highs(points, 4, 0.4)),
                   approx(bench, ALL_POINTS, 4, 4, 0.4, runs=5, sites=ALL_POINTS))


def spopt(bench: Bench) -> None:
    locate = optional("spopt.locate")
    if not bench.data:
        skip("spopt", "give the folder of known cases as DATA=folder")
    elif not locate or not optional("highspy"):
        skip("spopt", "name a Python that has spopt and highspy as PYTHON=path")
    else:
        table("Time to the optimum, beside spopt and HiGHS",
              ["Case and peer", "Peer", "redblue", *VERDICT],
              (row for races in (san_francisco_races(bench, bench.data, locate),
                                 pmed_races(bench, bench.data, locate),
                                 median_races(bench, bench.data, locate),
                                 separation_races(bench))
               for row in races))
