// The built playground in Chromium, opened from disk. .ci/run runs this beside a copy of its sources,
// with REPO naming the checkout.
import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import fs from "node:fs";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

const repo = process.env.REPO;
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execSync("command -v chromium").toString().trim(),
});
after(() => browser.close());

const TOWNS = "id,lat,lon\nOslo,59.91,10.75\nBergen,60.39,5.32\nBodø,67.28,14.4\n";

/** @type {(page: Page, state?: string) => Promise<unknown>} */
const settled = (page, state = "done") => page.waitForSelector(`body[data-state=${state}]`);

/**
 * A test on a page of its own, which must throw nothing and ask for no file but its own.
 * @param {string} name
 * @param {(page: Page) => Promise<void>} body
 */
function pageTest(name, body) {
  test(name, async () => {
    const folder = pathToFileURL(`${repo}/build/playground/`).href;
    const page = await browser.newPage({ offline: true });
    page.setDefaultTimeout(60_000);
    /** @type {unknown[]} */
    const faults = [];
    page.on("pageerror", (error) => faults.push(error));
    page.on("request", (request) => request.url().startsWith(folder) || /^(blob|data):/.test(request.url()) ||
      faults.push(request.url()));
    try {
      await page.goto(`${folder}index.html`);
      await settled(page);
      await body(page);
      assert.deepEqual(faults, []);
    } finally {
      await page.close();
    }
  });
}

/** @type {(page: Page, name: string, content: string | Buffer, state?: string) => Promise<void>} */
async function drop(page, name, content, state) {
  await page.evaluate(({ name, base64 }) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, { name, base64: Buffer.from(content).toString("base64") });
  await settled(page, state);
}

/** @type {(page: Page, values: Record<string, string>, state?: string) => Promise<void>} */
async function choose(page, values, state) {
  for (const [id, value] of Object.entries(values)) {
    const control = page.locator(`#${id}`);
    const isList = await control.evaluate((e) => e.tagName === "SELECT");
    await (isList ? control.selectOption(value) : control.fill(value));
  }
  await settled(page, state);
}

/** @type {(page: Page, format: string) => Promise<string>} */
async function download(page, format) {
  const link = page.getByRole("link", { name: format });
  const [file] = await Promise.all([page.waitForEvent("download"), link.click()]);
  return fs.readFileSync(await file.path(), "utf8");
}

/** @type {(page: Page) => Promise<Row[]>} */
const centers = async (page) =>
  JSON.parse(await download(page, "GeoJSON")).features.map((/** @type {{ properties: Row }} */ f) => f.properties);

/** @type {(page: Page, id: string) => Promise<string>} */
const errorBeside = (page, id) => page.locator(`.field:has(#${id}) [role=alert]`).innerText();

pageTest("it opens on the guide's plan, and its SQL gives the same in the shell", async (page) => {
  assert.match(await page.innerText("#figures"), /Radius\s+16\.3/);
  await page.evaluate(() => document.images[0].decode());
  const input = await page.inputValue("#sql");
  const native = execSync("sqlite3 -readonly -cmd '.load build/redblue' sql/county.gpkg", { cwd: repo, input });
  assert.equal((await download(page, "SVG")).trim(), native.toString().trim());
});

pageTest("every question has an answer", async (page) => {
  await choose(page, { leave_out: "7" });
  assert.match(await page.inputValue("#sql"), /leave_out = 0\.07;/);
  assert.ok(Number((await centers(page))[0].radius) < 16);
  await choose(page, { question: "both", alpha: "5" });
  assert.ok(Number((await centers(page))[0].radius) > 17);
  await choose(page, { question: "cover" });
  assert.ok((await centers(page)).every((c) => Number(c.reach) <= 10 && Number(c.covered) > 0));
  await choose(page, { question: "median", max_load: "2800" });
  assert.ok((await centers(page)).every((c) => Number(c.served_weight) <= 2800 && c.served_ids));
});

pageTest("a dropped CSV file becomes a plan, by keyboard, in three formats", async (page) => {
  await drop(page, "counties.csv", fs.readFileSync(`${repo}/sql/counties.csv`));
  await page.getByLabel("Drag p").press("ArrowRight");
  await choose(page, { weighted_by: "population" });
  const lines = (await download(page, "CSV")).trim().split("\r\n");
  assert.match(lines[0], /^center_id,color,x,y,lat,lon,/);
  assert.deepEqual(lines.slice(1).map((line) => line.split(",")[1]), [...Array(4).fill("red"), "blue", "blue"]);
  assert.match(lines.join("\n"), /,red,-\d/, "a negative number is no formula");
  const [{ geometry, properties }] = JSON.parse(await download(page, "GeoJSON")).features;
  assert.deepEqual(geometry.coordinates, [properties.lon, properties.lat]);
  assert.match(await download(page, "SVG"), /4 red and 2 blue centers/);
});

pageTest("a chosen GeoPackage, even in WAL mode, takes its sites from a CSV file", async (page) => {
  const buffer = fs.readFileSync(`${repo}/tests/data/towns.gpkg`).fill(2, 18, 20);
  await drop(page, "towns.csv", TOWNS);
  await page.setInputFiles("#file", { name: "towns.gpkg", mimeType: "application/octet-stream", buffer });
  await page.getByText("Open: towns.csv, towns.gpkg").waitFor();
  await choose(page, { points: "towns", sites: "towns_csv" });
  assert.ok((await centers(page)).every((c) => TOWNS.includes(`\n${c.site_id},`)));
});

/** @type {(page: Page) => Promise<{ geometry: { coordinates: number[][] }, properties: Row }[]>} */
async function paths(page) {
  const button = page.getByRole("button", { name: "Paths" });
  const [file] = await Promise.all([page.waitForEvent("download"), button.click()]);
  return JSON.parse(fs.readFileSync(await file.path(), "utf8")).features;
}

pageTest("existing centers share the points within their capacities, and give their paths", async (page) => {
  await drop(page, "schools.csv", "id,x,y,seats\nwest,0,0,2\neast,10,0,5\n");
  await drop(page, "homes.csv", "id,x,y\na,1,0\nb,2,0\nc,3,0\n");
  await choose(page, { fixed: "schools", capacity: "seats" });
  assert.deepEqual((await centers(page)).map((c) => [c.site_id, c.served]), [["west", 2], ["east", 1]]);
  const { geometry, properties } = (await paths(page))[2];
  assert.deepEqual([properties.point_id, properties.distance, geometry.coordinates], ["c", 7, [[10, 0], [3, 0]]]);
  await choose(page, { sites: "homes", p: "1", q: "1", alpha: "0", max_load: "1" });
  assert.deepEqual((await centers(page)).map((c) => c.served), [1, 1, 1, 0]);
});

pageTest("the paths of a plan by road follow the roads", async (page) => {
  const features = await paths(page);
  assert.equal(features.length, 168);
  assert.ok(features.every(({ properties }) => properties.distance_unit === "min"));
  assert.ok(features.some(({ geometry }) => geometry.coordinates.length > 20));
});

/** @type {(page: Page) => Promise<{ x: number, y: number, scale: number }>} From the frame's corner. */
async function view(page) {
  const [frame, map] = await Promise.all(["#frame", "#map"].map((id) => page.locator(id).boundingBox()));
  assert.ok(frame && map);
  return { x: Math.round(map.x - frame.x), y: Math.round(map.y - frame.y), scale: +(map.width / frame.width).toFixed(2) };
}

pageTest("the map zooms and pans by mouse and by keyboard", async (page) => {
  const { x, y } = /** @type {{ x: number, y: number }} */ (await page.locator("#frame").boundingBox());
  await page.mouse.move(x + 200, y + 100);
  await page.mouse.wheel(0, -300);
  await page.waitForFunction(() => document.images[0].style.transform.includes("scale(2)"));
  const zoomed = await view(page);
  assert.ok(Math.abs(zoomed.x + 200) <= 1 && Math.abs(zoomed.y + 100) <= 1, "what is under the mouse stays there");
  await page.mouse.down();
  await page.mouse.move(x + 150, y + 130);
  await page.mouse.up();
  const dragged = await view(page);
  assert.deepEqual(dragged, { x: zoomed.x - 50, y: zoomed.y + 30, scale: 2 });
  await page.press("#frame", "ArrowRight");
  assert.ok((await view(page)).x < dragged.x);
  await page.press("#frame", "+");
  assert.equal((await view(page)).scale, 3);
  await page.getByLabel("Zoom out").click();
  assert.equal((await view(page)).scale, 2);
  await page.press("#frame", "0");
  assert.deepEqual(await view(page), { x: 0, y: 0, scale: 1 });
});

pageTest("the map zooms and pans by touch", async (page) => {
  const { x, y } = /** @type {{ x: number, y: number }} */ (await page.locator("#frame").boundingBox());
  const session = await page.context().newCDPSession(page);
  /** @type {(type: "touchStart" | "touchMove" | "touchEnd", ...offsets: number[]) => Promise<unknown>} */
  const touch = (type, ...offsets) => session.send("Input.dispatchTouchEvent",
    { type, touchPoints: offsets.map((offset, id) => ({ id, x: x + offset, y: y + 100 })) });
  await touch("touchStart", 250, 350);
  await touch("touchMove", 200, 400);
  await touch("touchEnd");
  const pinched = await view(page);
  assert.equal(pinched.scale, 2);
  await touch("touchStart", 300);
  await touch("touchMove", 340);
  await touch("touchEnd");
  assert.equal((await view(page)).x, pinched.x + 40);
});

pageTest("GeoJSON names a projection", async (page) => {
  const file = `${import.meta.dirname}/utm.gpkg`;
  fs.copyFileSync(`${repo}/tests/data/towns.gpkg`, file);
  execSync(`sqlite3 -bail -cmd '.load build/redblue' '${file}'`, { cwd: repo, input: `
    INSERT INTO gpkg_spatial_ref_sys (srs_name, srs_id, organization, organization_coordsys_id, definition,
      definition_12_063) VALUES ('UTM 32N', 32632, 'EPSG', 32632, 'undefined', 'undefined');
    CREATE TABLE farms AS SELECT redblue_point(5e5 + value * 900, 6e6, 32632) AS geom FROM generate_series(1, 9);
    INSERT INTO gpkg_contents (table_name, data_type) VALUES ('farms', 'features');
    INSERT INTO gpkg_geometry_columns VALUES ('farms', 'geom', 'POINT', 32632, 0, 0);` });
  await drop(page, "utm.gpkg", fs.readFileSync(file));
  assert.match(await download(page, "GeoJSON"), /"urn:ogc:def:crs:EPSG::32632"/);
  await choose(page, { points: "towns" });
  assert.doesNotMatch(await download(page, "GeoJSON"), /"crs"/);
});

pageTest("separators and encodings are found", async (page) => {
  const semicolons = TOWNS.replaceAll(",", ";").replaceAll(".", ",");
  for (const content of [
    `\ufeff${TOWNS.replaceAll("\n", "\r\n")}`,
    `sep=;\n${semicolons}`,
    Buffer.from(semicolons, "latin1"),
    Buffer.from(`\ufeff${TOWNS.replaceAll(",", "\t")}`, "utf16le"),
  ]) {
    await drop(page, "towns.csv", content);
    await choose(page, { sites: "towns", alpha: "0" });
    assert.ok((await centers(page)).some((c) => c.site_id === "Bodø" && c.lat === 67.28));
  }
  await drop(page, "towns.csv", Buffer.from(TOWNS, "latin1"));
  await choose(page, { sites: "towns", encoding: "windows-1250" });
  assert.match(await page.innerText("#rows"), /Bodř/);
});

pageTest("text from a file stays text", async (page) => {
  const [name, weight] = [`it's "<b>"; DROP TABLE x; --`, `<i>o'"w`];
  await drop(page, `${name}.csv`, `id,x,y,"<i>o'""w"\n<img src=x>,0,0,1\n=1+1,900,0,2\n"@a\nb",0,900,3\n`);
  await choose(page, { sites: name, weighted_by: weight, alpha: "0" });
  assert.match(await page.innerText("#rows"), /<img src=x>/);
  assert.equal(await page.locator("b, i, img:not(#map)").count(), 0);
  const csv = await download(page, "CSV");
  assert.ok(csv.includes(`,"'=1+1",`) && csv.includes(`,"'@a\nb",`), csv);
  await drop(page, "plan.csv", TOWNS);
  assert.match(await download(page, "SVG"), /for 3 points/);
});

pageTest("errors stand beside their cause, and go when it does", async (page) => {
  await choose(page, { alpha: "500" }, "failed");
  assert.match(await errorBeside(page, "alpha"), /no two sites are alpha apart/);
  assert.ok(await page.locator("#csv").isHidden(), "the old plan is not offered");
  await choose(page, { alpha: "5", p: "1.5" }, "failed");
  assert.ok(await errorBeside(page, "p"));
  await choose(page, { p: "1" });
  assert.equal(await page.getByRole("alert").count(), 0);
  for (const [content, id, words] of [
    ["", "file", "needs a header"],
    ["PK\x03\x04\0\0", "file", "neither CSV nor a GeoPackage"],
    [`SQLite format 3\0${"x".repeat(999)}`, "file", "not a database"],
    ['x,y\n1,"2\n', "file", "row 1 has a quote"],
    ["x,y\n1,2\n1,2,3\n", "file", "row 2 has more fields"],
    ["x,y\n1,2\nn/a,3\n", "points", "row 2.*not a number"],
    ["lat,lon\n1,2\nn/a,3\n", "points", "row 2.*not a number"],
  ]) {
    await drop(page, "bad.csv", content, "failed");
    assert.match(await errorBeside(page, id), new RegExp(words));
  }
  assert.match(await page.inputValue("#sql"), /unit = 'km'/, "for when the row is skipped by an edit");
});

pageTest("edited SQL runs, and leaves the data as it was", async (page) => {
  const sql = await page.inputValue("#sql");
  await page.fill("#sql", "DROP TABLE lots; SELECT nonsense");
  await page.click("#run");
  assert.match(await errorBeside(page, "sql"), /^no such column: nonsense/);
  await page.fill("#sql", sql.replace("3, 2, 20", "1, 1, 20"));
  await page.click("#run");
  await settled(page);
  assert.equal((await centers(page)).length, 2);
});

pageTest("a solve that is out of date is stopped", async (page) => {
  const closed = new Promise((resolve) => page.workers()[0].once("close", resolve));
  await page.fill("#sql", "WITH n(i) AS (VALUES (1) UNION ALL SELECT i + 1 FROM n) SELECT count(*) FROM n");
  await page.click("#run");
  for (const p of ["4", "5", "6"]) await page.fill("#p-slider", p);
  await settled(page);
  await closed;
  assert.equal((await centers(page)).length, 8);
  assert.match(await page.inputValue("#sql"), /effort = 1/);
});

pageTest("the first plan shows before the better one", async (page) => {
  const statuses = await page.evaluateHandle(() => {
    const seen = new Set();
    new MutationObserver(() => seen.add(document.querySelector("#status")?.textContent))
      .observe(document.body, { subtree: true, childList: true });
    return seen;
  });
  await choose(page, { q: "3" });
  assert.match(await statuses.evaluate((seen) => [...seen].join()), /A first plan.*Done/);
});

pageTest("neither the page nor its worker may fetch, even from memory", async (page) => {
  const tryFetch = () => fetch("data:,text").then(() => "fetched", () => "refused");
  assert.equal(await page.evaluate(tryFetch), "refused");
  assert.equal(await page.workers()[0].evaluate(tryFetch), "refused");
});

pageTest("it fits a phone, and every control has a label", async (page) => {
  await page.setViewportSize({ width: 320, height: 640 });
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320);
  assert.deepEqual(await page.locator("input, select, textarea").evaluateAll((controls) =>
    controls.filter((c) => !c.ariaLabel && !document.querySelector(`label[for=${c.id}]`)).map((c) => c.id)), []);
});
