// The controls, and what is shown of a plan.
import sample from "built/county.gpkg";
import { free, run, sleep } from "./engine.js";
import { writeCenters, writeCsv, writePaths } from "./formats.js";
import { script } from "./sql.js";
import { makeZoomable } from "./zoom.js";

/** The better plan waits this long after the quick one, in case the drag goes on. */
const PAUSE_MS = 200;
/** A browser has read a download within this long. */
const DOWNLOAD_MS = 60_000;
const MOST_ROWS_SHOWN = 200;
const COLUMNS = ["center_id", "color", "site_id", "x", "y", "served", "served_weight", "reach"];
const FIGURES = {
  mean_distance: "Average distance", mean_bound: "No plan averages under",
  covered: "Served", uncovered: "Not served", covered_bound: "No plan serves over",
  radius: "Radius", lower_bound: "No radius is under", separation: "Red to blue",
};
/** The arguments that an error may name, the most telling first. Their controls have the same ids. */
const CAUSES = [
  "weighted_by", "max_load", "max_reach", "alpha", "road_graph", "fixed", "sites", "leave_out", "p", "points",
];

/** @param {string} id */
const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @param {string} id */
const control = (id) => /** @type {HTMLInputElement} */ (element(id));
/** @type {(tag: string, ...children: (Node | string)[]) => HTMLElement} Strings go in as text. */
const make = (tag, ...children) => {
  const parent = document.createElement(tag);
  parent.append(...children);
  return parent;
};
/** @param {Row[string]} value */
const format = (value, maximumFractionDigits = 2) =>
  typeof value === "number" ? value.toLocaleString("en", { maximumFractionDigits }) : (value ?? "");

const form = /** @type {HTMLFormElement} */ (element("controls"));
const sampleFile = new File([sample], "county.gpkg");
let files = [sampleFile];
/** @type {Data | undefined} */
let data;
/** Counts the requests. Work for any but the last is out of date. */
let latest = 0;
/** What made the plan that is shown, and the projection that it is in, if any. */
let shown = { sql: "", projection: "" };
const zoom = makeZoomable(element("frame"), element("map"));

/** @param {string} id The control that chooses it. */
const layer = (id) => data?.layers.find(({ name }) => name === control(id).value);

// ---- Showing ------------------------------------------------------------------------------------

/**
 * @param {"busy" | "done" | "failed"} state
 * @param {string} text
 */
function setState(state, text) {
  document.body.dataset.state = state;
  control("paths").disabled = state !== "done";
  element("status").textContent = text;
}

/**
 * Puts an error under the control that caused it. With no arguments, it takes the error away.
 * @param {string} [id]
 */
function showError(id, message = "") {
  element("error")?.remove();
  document.querySelector("[aria-invalid]")?.removeAttribute("aria-invalid");
  if (!id) return;
  control(id).closest(".field")?.append(Object.assign(make("p", message), { id: "error", role: "alert" }));
  control(id).setAttribute("aria-invalid", "true");
  control(id).setAttribute("aria-errormessage", "error");
  setState("failed", `No new plan: see “${control(id).labels?.[0].textContent}”.`);
}

/** @type {(extension: string, type: string, text: string) => string} Returns the link's address. */
function offer(extension, type, text) {
  const link = /** @type {HTMLAnchorElement} */ (element(extension));
  URL.revokeObjectURL(link.href);
  return (link.href = URL.createObjectURL(new Blob([text], { type })));
}

/**
 * @param {Plan} plan
 * @param {string} sql
 */
function showPlan({ rows, svg }, sql) {
  shown = { sql, projection: (rows.some((row) => row.lat === null) && layer("points")?.crs) || "" };
  offer("csv", "text/csv", writeCsv(rows));
  offer("geojson", "application/geo+json", writeCenters(rows, shown.projection));
  // As an image, an SVG can run nothing, whatever SQL made it.
  Object.assign(element("map"), { src: offer("svg", "image/svg+xml", svg), hidden: !svg });
  element("svg").hidden = !svg;

  const first = rows[0] ?? {};
  element("figures").replaceChildren(...Object.entries(FIGURES)
    .filter(([name]) => first[name] != null)
    .map(([name, label]) => make("div", make("dt", label), make("dd", format(first[name])))));
  const columns = COLUMNS.filter((name) => first[name] != null);
  /** @type {(row: Row, name: string) => HTMLElement} */
  const cell = (row, name) =>
    make("td", name.endsWith("_id") ? String(row[name] ?? "") : format(row[name], /^[xy]$/.test(name) ? 5 : 2));
  element("rows").replaceChildren(
    make("caption", rows.length > MOST_ROWS_SHOWN ? `The first ${MOST_ROWS_SHOWN} centers` : "The centers"),
    make("tr", ...columns.map((name) => make("th", name))),
    ...rows.slice(0, MOST_ROWS_SHOWN).map((row) => make("tr", ...columns.map((name) => cell(row, name)))));
}

// ---- Solving ------------------------------------------------------------------------------------

/**
 * Drops the work that is out of date, then runs each script in turn and shows its plan.
 * @param {string[]} scripts
 * @param {(message: string) => string} blame Gives the id of the control that caused an error.
 */
async function solve(scripts, blame) {
  const turn = ++latest;
  control("sql").value = scripts[0];
  setState("busy", "Planning…");
  try {
    await free();
    for (const [step, sql] of scripts.entries()) {
      if (step > 0) await sleep(PAUSE_MS);
      if (turn !== latest || !data) return;
      const plan = await run("solve", data.database, sql);
      if (!plan) return;
      if (step === 0 || turn === latest) showPlan(plan, sql); // a late first plan is still a frame of the drag
      if (turn !== latest) return;
      showError();
      if (control("sql").value === scripts[0]) control("sql").value = sql; // unless it is being edited
      setState("busy", "A first plan. Looking for a better one…");
    }
    setState("done", "Done.");
  } catch (error) {
    const { message } = /** @type {Error} */ (error);
    if (turn === latest) showError(blame(message), message);
  }
}

/** Paths are large, so they are only made when they are asked for. */
async function downloadPaths() {
  const turn = ++latest;
  setState("busy", "Tracing the paths…");
  try {
    await free();
    const paths = data && turn === latest ? await run("trace", data.database, shown.sql) : undefined;
    if (!paths || turn !== latest) return;
    const href = URL.createObjectURL(new Blob([writePaths(paths, shown.projection)], { type: "application/geo+json" }));
    Object.assign(make("a"), { href, download: "paths.geojson" }).click();
    setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
    setState("done", "Done.");
    element("paths").focus();
  } catch (error) {
    if (turn === latest) showError("sql", /** @type {Error} */ (error).message);
  }
}

/** Shows the controls that the question needs, and solves it. */
function replan() {
  for (const field of form.querySelectorAll("[data-questions]")) {
    const hidden = !field.getAttribute("data-questions")?.includes(control("question").value);
    field.toggleAttribute("hidden", hidden);
    field.querySelector("[name]")?.toggleAttribute("disabled", hidden);
  }
  const unit = layer("points")?.unit ?? "";
  const straight = unit || "map units";
  const costs = layer("road_graph")?.amounts.join() ?? "";
  const travel = /\b(kmh|mph)\b/i.test(costs) ? "minutes" : /\bcost\b/i.test(costs) ? "units of cost" : straight;
  for (const span of document.querySelectorAll(".straight")) span.textContent = straight;
  for (const span of document.querySelectorAll(".travel")) span.textContent = travel;
  control("max_reach-slider").max = travel === "minutes" ? "60" : control("alpha-slider").max;
  control("max_reach-slider").step = travel === "minutes" ? "0.5" : control("alpha-slider").step;
  for (const slider of form.querySelectorAll("[type=range]")) {
    control(slider.id).value = control(slider.id.replace("-slider", "")).value;
  }

  const invalid = /** @type {HTMLInputElement | null} */ (form.querySelector("input[name]:invalid"));
  if (invalid) {
    latest++;
    void free();
    return showError(invalid.id, invalid.validationMessage);
  }
  const values = Object.fromEntries([...new FormData(form)].map(([name, value]) => [name, String(value)]));
  void solve([0, 1].map((effort) => script(values, data?.layers ?? [], effort)), (message) => {
    if (message.includes("centers has no rows")) return "max_reach"; // no site reaches any point
    const words = message.split(/\W+/); // the function's name, and then as a rule the subject
    const causes = CAUSES.filter((id) => id in values && words.includes(id));
    return causes.find((id) => id === words[1]) ?? causes[0] ?? "question";
  });
}

// ---- Choosing data ------------------------------------------------------------------------------

/**
 * Fills a list, and keeps its choice if that is still there.
 * @param {string} id
 * @param {string[]} names
 * @param {string} [none] The words for choosing none of them.
 */
function fill(id, names, none) {
  const chosen = control(id).value;
  element(id).replaceChildren(...names.map((name) => new Option(name, name)));
  if (none) element(id).prepend(new Option(none, "", true, true));
  if (names.includes(chosen)) control(id).value = chosen;
}

/** Fits the weights and the distances to the layer of points. */
function fitToPoints() {
  zoom.showAll();
  fill("weighted_by", layer("points")?.amounts ?? [], "Each point counts 1");
  const radius = layer("points")?.radius || 100;
  /** @param {number} value */
  const rounded = (value) => String(Number(value.toPrecision(1)));
  control("alpha-slider").max = rounded(2 * radius);
  control("alpha-slider").step = rounded(10 ** Math.floor(Math.log10(radius / 20)));
  control("alpha").value = rounded(radius / 4);
  control("max_reach").value = rounded(radius / 6);
}

/** Offers the columns of the existing centers as their capacity. */
function fitToFixed() {
  fill("capacity", layer("fixed")?.amounts ?? [], "No limit of their own");
}

/** The usual question about centers that exist is who goes to which, so that is asked first. */
function startFromFixed() {
  if (control("fixed").value) {
    for (const [id, value] of Object.entries({ question: "median", p: "0", q: "0", sites: "" })) control(id).value = value;
  } else if (Number(control("p").value) + Number(control("q").value) === 0) {
    control("p").value = "1";
  }
  fitToFixed();
}

/**
 * Opens files beside those that are open, and plans for the last. If one is unreadable, nothing changes.
 * @param {File[]} added
 */
async function open(added) {
  const others = files.filter((file) => file !== sampleFile && added.every(({ name }) => name !== file.name));
  const wanted = added.length ? [...others, ...added] : files;
  latest++;
  form.inert = control("run").disabled = true;
  setState("busy", "Reading…");
  try {
    await free();
    const opened = await run("open", wanted, control("encoding").value);
    if (!opened) return;
    [data, files] = [opened, wanted.filter((_, i) => opened.isOpen[i])];
  } catch (error) {
    return showError("file", /** @type {Error} */ (error).message);
  } finally {
    form.inert = control("run").disabled = false;
  }
  /** @param {Layer["holds"]} kind */
  const allBut = (kind) => data?.layers.filter(({ holds }) => holds !== kind).map(({ name }) => name) ?? [];
  if (added.length) {
    for (const id of ["points", "weighted_by", "sites", "fixed", "road_graph"]) control(id).value = "";
    startFromFixed();
  }
  fill("points", allBut("lines"));
  fill("sites", allBut("lines"), "Anywhere");
  fill("fixed", allBut("lines"), "None");
  fitToFixed();
  fill("road_graph", allBut("places"), "Straight lines");
  fitToPoints();
  if (files[0] === sampleFile) {
    const choices = { sites: "lots", road_graph: "roads", weighted_by: "population", alpha: "20", max_reach: "10" };
    for (const [id, value] of Object.entries(choices)) control(id).value = value;
  } else {
    element("opened").textContent = `Open: ${files.map(({ name }) => name).join(", ")}.`;
  }
  if (control("points").value) replan();
  else showError("points", "These files have only lines. Add one with points or polygons.");
}

// ---- Events -------------------------------------------------------------------------------------

form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("input", (event) => {
  const { id, value, files: chosen } = /** @type {HTMLInputElement} */ (event.target);
  if (id === "file" || id === "encoding") {
    void open([...(chosen ?? [])]).then(() => control(id).focus());
    control("file").value = ""; // so that a mended file may be chosen again
    return;
  }
  if (id.endsWith("-slider")) control(id.replace("-slider", "")).value = value;
  if (id === "points") fitToPoints();
  if (id === "fixed") startFromFixed();
  replan();
});
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  if (!form.inert) void open([...event.dataTransfer.files]);
});
for (const [id, action] of Object.entries(zoom)) element(id).addEventListener("click", action);
element("paths").addEventListener("click", downloadPaths);
element("run").addEventListener("click", () => solve([control("sql").value], () => "sql"));
element("copy").addEventListener("click", async () => {
  control("sql").select();
  element("status").textContent = await Promise.resolve(navigator.clipboard)
    .then((clipboard) => clipboard.writeText(control("sql").value))
    .then(() => "Copied.", () => "This page may not use the clipboard. The SQL is selected, for you to copy.");
});
void open([]);
