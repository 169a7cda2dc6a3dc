"""docs/examples/plan_shards.py on a local cluster, against distances worked out here."""

import json
import math
import random
import sqlite3
import subprocess
import sys
import tempfile
import unittest
from contextlib import closing
from pathlib import Path

import plan_shards
from distributed import Client
from plan_shards import Problem


def great_circle_km(a, b):
    lat_a, lon_a, lat_b, lon_b = map(math.radians, (*a, *b))
    haversine = (math.sin((lat_a - lat_b) / 2) ** 2 +
                 math.cos(lat_a) * math.cos(lat_b) * math.sin((lon_a - lon_b) / 2) ** 2)
    return 2 * 6371.0088 * math.asin(math.sqrt(haversine))


def scattered(count):
    draw = random.Random(1)
    return [(draw.uniform(30, 50), draw.uniform(-120, -70)) for _ in range(count)]


class Shards(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.client = cls.enterClassContext(
            Client(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None))

    def write(self, problem, parts):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory(suffix=" #?")))
        shards = [str(folder / f"{number}.db") for number in range(len(parts))]
        for shard, points in zip(shards, parts):
            with closing(sqlite3.connect(shard)) as db, db:
                db.execute(f"CREATE TABLE points(name, {problem.columns})")
                db.executemany("INSERT INTO points VALUES ('a place', ?, ?)", points)
        return shards

    def check(self, problem, parts, distance):
        points = [point for part in parts for point in part]
        # Samples this small leave the first plan up to 7% off, so that the later rounds matter.
        plan = plan_shards.plan_shards(self.client, self.write(problem, parts), problem, size=150)
        reds, blues = ([center[:2] for center in plan.centers if center[2] == color]
                       for color in ("red", "blue"))
        self.assertEqual((len(reds), len(blues)), (problem.p, problem.q))
        separation = min(distance(red, blue) for red in reds for blue in blues)
        self.assertGreaterEqual(separation, problem.alpha * (1 - 1e-9))
        radius = max(min(distance(point, center) for center in reds + blues) for point in points)
        self.assertAlmostEqual(plan.radius, radius, places=6)
        on_one_machine = plan_shards.solve(problem, points).radius
        self.assertLessEqual(plan.radius, 1.03 * on_one_machine)
        self.assertTrue(radius / 2 < plan.lower_bound <= min(plan.radius, on_one_machine))

    def test_planar_points_dealt_at_random(self):
        points = scattered(20000)
        self.check(Problem(3, 2, 14, effort=1), [points[i::4] for i in range(4)], math.dist)

    def test_degrees_by_region_with_a_tiny_and_an_empty_shard(self):
        points = sorted(scattered(20000))
        self.check(Problem(2, 3, 1200, "km", effort=1),
                   [points[:9000], [], points[9000:-3], points[-3:]], great_circle_km)

    def test_a_sample_has_only_points_of_the_shard(self):
        """The bound rests on this."""
        problem = Problem(1, 1, 0)
        for points, count in (scattered(500), 20), (scattered(3) * 10, 3):
            sample = plan_shards.sample_shard(*self.write(problem, [points]), problem, 20)
            self.assertEqual(len(set(sample) & set(points)), count)
            self.assertEqual(len(sample), count)

    def test_no_points_are_an_error(self):
        problem = Problem(1, 1, 0)
        with self.assertRaisesRegex(ValueError, "no points"):
            plan_shards.plan_shards(self.client, self.write(problem, [[], []]), problem)

    def test_text_gives_the_plan_that_numbers_do(self) -> None:
        points = scattered(2000)
        as_text = [(f" {lat}", str(lon).replace(".", ",")) for lat, lon in points]
        for problem in Problem(2, 1, 14, effort=1), Problem(2, 1, 1200, "km", effort=1):
            of_numbers, of_text = (
                plan_shards.plan_shards(
                    self.client, self.write(problem, [rows[::2], rows[1::2]]), problem, size=30)
                for rows in (points, as_text))
            self.assertEqual(of_text, of_numbers)

    def test_a_bad_value_is_traced_to_its_shard(self) -> None:
        problem = Problem(1, 1, 0)
        with self.assertRaisesRegex(ValueError, r"1\.db: .*'n/a'"):
            plan_shards.plan_shards(
                self.client, self.write(problem, [[(0, 0)], [(1, "n/a")]]), problem)

    def command(self, shards: list[str]) -> "subprocess.CompletedProcess[str]":
        return subprocess.run(
            [sys.executable, plan_shards.__file__, "1", "1", "14", *shards,
             "--scheduler", self.client.scheduler.address],
            capture_output=True, text=True, timeout=60)

    def test_the_command_prints_the_plan(self):
        run = self.command(self.write(Problem(1, 1, 14), [[(0, 0)], [(10, 0)]]))
        self.assertEqual(run.returncode, 0, run.stderr)
        self.assertAlmostEqual(json.loads(run.stdout)["radius"], 2, places=3)

    def test_the_command_names_a_missing_shard(self) -> None:
        shards = self.write(Problem(1, 1, 14), [[(0, 0)], [(10, 0)]])
        Path(shards[1]).unlink()
        run = self.command(shards)
        self.assertEqual(run.returncode, 1)
        self.assertIn(f"{shards[1]}: unable to open", run.stderr)
        self.assertNotIn("Traceback", run.stderr)


if __name__ == "__main__":
    unittest.main()
