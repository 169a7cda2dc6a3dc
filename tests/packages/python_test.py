"""The installed Python package in each host. .ci/run runs this outside the checkout."""

import json
import sqlite3
import subprocess
import sys
import tempfile
import unittest
from importlib import metadata
from pathlib import Path
from urllib.parse import urlencode

import apsw
import redblue

# Each end of the segment gets a center, and alpha pushes both 2 outward.
RADIUS = "SELECT DISTINCT round(radius, 6) AS r FROM redblue_line('VALUES (0), (10)', 1, 1, 14)"

# Minutes of search, on points that take a few milliseconds to read.
LONG_SOLVE = """SELECT * FROM redblue_approx('
    WITH RECURSIVE n(i) AS (VALUES (1) UNION ALL SELECT i + 1 FROM n WHERE i < 5000)
    SELECT i * i % 10007 AS x, i * i * i % 10009 AS y FROM n', 100, 100, 700) WHERE effort = 9"""

# Stands in for a Python that was built without --enable-loadable-sqlite-extensions.
CANNOT_LOAD = """
import functools, sqlite3
class Connection(sqlite3.Connection):
    def __getattribute__(self, name):
        if name.endswith("load_extension"):
            raise AttributeError(name)
        return super().__getattribute__(name)
sqlite3.connect = functools.partial(sqlite3.connect, factory=Connection)
"""


def python(*arguments):
    return subprocess.run([sys.executable, *arguments], capture_output=True, text=True, timeout=60)


def datasette(sql, *options):
    run = python("-m", "datasette", "--memory", *options, "--get",
                 "/_memory.json?" + urlencode({"sql": sql, "_shape": "objects"}))
    return json.loads(run.stdout)


class Drivers(unittest.TestCase):
    def test_both_drivers_share_the_extension(self):
        connections = [sqlite3.connect(":memory:"), apsw.Connection(":memory:")]
        for db in connections:
            redblue.load(db)
        for db in connections:
            self.assertEqual(db.execute(RADIUS).fetchall(), [(2.0,)])

    def test_the_version_is_the_extensions(self):
        db = sqlite3.connect(":memory:")
        db.enable_load_extension(True)
        db.load_extension(redblue.loadable_path())
        self.assertEqual(db.execute("SELECT redblue_version()").fetchone(),
                         (metadata.version("redblue"),))

    def test_the_permission_to_load_stays_as_it_was(self):
        for connect in sqlite3.connect, apsw.Connection:
            db = connect(":memory:")
            redblue.load(db)
            with self.assertRaisesRegex(Exception, "not authorized"):
                db.execute("SELECT load_extension(?)", (redblue.loadable_path(),))
            db.enable_load_extension(True)
            redblue.load(db)
            db.load_extension(redblue.loadable_path())

    def test_a_python_that_cannot_load_is_told_the_cure(self):
        run = python("-c", CANNOT_LOAD + "import redblue; redblue.load(sqlite3.connect(''))")
        self.assertRegex(run.stderr, "RuntimeError: .*without support.*pip install apsw")

    def test_only_a_connection_will_do(self):
        for wrong in "places.db", sqlite3.connect(":memory:").cursor():
            with self.assertRaisesRegex(TypeError, "takes a connection"):
                redblue.load(wrong)


class Plugins(unittest.TestCase):
    def test_sqlite_utils(self):
        self.assertEqual(json.loads(python("-m", "sqlite_utils", "memory", RADIUS).stdout),
                         [{"r": 2.0}])

    def test_a_host_that_cannot_load_warns_and_goes_on(self):
        run = python("-c", CANNOT_LOAD + "import sqlite_utils.__main__ as main; main.cli()",
                     "memory", "SELECT 7")
        self.assertEqual(json.loads(run.stdout), [{"7": 7}])
        self.assertRegex(run.stderr, "redblue is not loaded: .*pysqlite3-binary")

    def test_datasette(self):
        self.assertEqual(datasette(RADIUS)["rows"], [{"r": 2.0}])

    def test_the_time_limit_of_datasette_stops_a_solve(self):
        answer = datasette(LONG_SOLVE, "--setting", "sql_time_limit_ms", "300")
        self.assertEqual(answer["title"], "SQL Interrupted")


class Tools(unittest.TestCase):
    def test_an_app_frozen_by_pyinstaller_has_the_extension(self) -> None:
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (folder / "app.py").write_text(
            "import sqlite3, redblue; db = sqlite3.connect(''); redblue.load(db)\n"
            f"print(db.execute({RADIUS!r}).fetchall())")
        subprocess.run([sys.executable, "-m", "PyInstaller", "--log-level=ERROR", "app.py"],
                       cwd=folder, check=True)
        self.assertEqual(subprocess.check_output(folder / "dist/app/app"), b"[(2.0,)]\n")

    def test_an_editable_install_says_what_to_run(self) -> None:
        sources = str(Path(__file__).resolve().parents[2] / "ext/packages/python")
        for installer in ["pip"], ["uv", "--no-cache", "pip"]:
            run = python("-m", *installer, "install", "--no-index", "-e", sources)
            self.assertNotEqual(run.returncode, 0)
            self.assertRegex(run.stderr, r"without\s+-e")


if __name__ == "__main__":
    unittest.main()
