// Plans depots for some cities. Run it as: npm install && node plan.js ../../../build/redblue
import process from "node:process";
import Database from "better-sqlite3";

const cities = [
  ["Lille", "FR", 50.63, 3.06], ["Paris", "FR", 48.86, 2.35], ["Bern", "CH", 46.95, 7.45],
  ["Rouen", "FR", 49.44, 1.10], ["Lyon", "FR", 45.76, 4.84], ["Nice", "FR", 43.71, 7.26],
];

const db = new Database(":memory:");
db.loadExtension(process.argv[2] ?? "../../../build/redblue");

db.exec("CREATE TABLE cities(name, country, lat, lon)");
const insert = db.prepare("INSERT INTO cities VALUES (?, ?, ?, ?)");
cities.forEach((city) => insert.run(city));

// A value reaches the inner query through `params`, never by being spliced into its text.
/** @type {Database.Statement<{alpha: number, params: string}, {served: number, radius: number}>} */
const plan = db.prepare(`
  SELECT served, radius
  FROM redblue_approx('SELECT lat, lon FROM cities WHERE country = ?1', 1, 1, :alpha)
  WHERE unit = 'km' AND params = :params ORDER BY served`);

for (const { served, radius } of plan.all({ alpha: 300, params: JSON.stringify(["FR"]) })) {
  process.stdout.write(`A depot serves ${served} cities, none over ${radius.toFixed(0)} km away.\n`);
}
