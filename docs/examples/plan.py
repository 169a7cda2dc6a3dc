"""Plans depots for some cities. Run it as: python3 plan.py build/redblue"""

import json
import sqlite3
import sys

CITIES = [
    ("Lille", "FR", 50.63, 3.06), ("Paris", "FR", 48.86, 2.35), ("Bern", "CH", 46.95, 7.45),
    ("Rouen", "FR", 49.44, 1.10), ("Lyon", "FR", 45.76, 4.84), ("Nice", "FR", 43.71, 7.26),
]

# A value reaches the inner query through `params`, never by being spliced into its text.
PLAN = """
    SELECT served, radius
    FROM redblue_approx('SELECT lat, lon FROM cities WHERE country = ?1', 1, 1, :alpha)
    WHERE unit = 'km' AND params = :params ORDER BY served"""

db = sqlite3.connect(":memory:")
if not hasattr(db, "enable_load_extension"):
    sys.exit("This Python cannot load SQLite extensions. Debian's /usr/bin/python3 can.")
db.enable_load_extension(True)
db.load_extension(sys.argv[1] if len(sys.argv) > 1 else "build/redblue")
db.enable_load_extension(False)

db.execute("CREATE TABLE cities(name, country, lat, lon)")
db.executemany("INSERT INTO cities VALUES (?, ?, ?, ?)", CITIES)
for served, radius in db.execute(PLAN, {"alpha": 300, "params": json.dumps(["FR"])}):
    print(f"A depot serves {served} cities, none over {radius:.0f} km away.")
