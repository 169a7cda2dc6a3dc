// node wasm_sql.mjs FOLDER < SCRIPT does for `make wasm` what tests/hosts/run_sql.c does elsewhere. It
// loads the build in Chromium as a web app would, with a script tag and no options.
import { execSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import { text } from "node:stream/consumers";
import { chromium } from "playwright-core";

const server = http.createServer(({ url }, response) => {
  const type = { "/sqlite3.js": "text/javascript", "/sqlite3.wasm": "application/wasm" }[url ?? ""];
  response.setHeader("Content-Type", type ?? "text/html");
  response.end(type ? fs.readFileSync(process.argv[2] + url) : '<script src="sqlite3.js"></script>');
});
await once(server.listen(0, "127.0.0.1").unref(), "listening");
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execSync("command -v chromium").toString().trim(),
});

try {
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${Object(server.address()).port}/`);
  process.stdout.write(await page.evaluate(async (script) => {
    const db = new (await sqlite3InitModule({})).oo1.DB();
    db.createFunction("sha3", (_, value) => value);
    db.createFunction("ieee754", (_, value) => value === null ? null
      : new BigUint64Array(Float64Array.of(value).buffer)[0].toString(16).padStart(16, "0"));
    /** @type {unknown[][]} */
    const resultRows = [];
    for (const statement of script.split(/(?<=;)\n/)) db.exec(`${statement} `, { rowMode: "array", resultRows });
    return resultRows.map((row) => `${row.join("|")}\n`).join("");
  }, await text(process.stdin)));
} finally {
  await browser.close();
}
