// Writes SQL. A name from a file enters it only through these two functions.

/** @param {string} name */
export const identifier = (name) => `"${name.replaceAll('"', '""')}"`;

/** @param {string} text */
export const literal = (text) => `'${text.replaceAll("'", "''")}'`;

/**
 * A layer as a query argument. One named plan or paths would be hidden by the script's own.
 * @param {string} name
 * @param {string[]} more Further columns.
 */
export const query = (name, ...more) =>
  literal(`SELECT ${["*", ...more].join(", ")} FROM ${/^(plan|paths)$/i.test(name) ? "main." : ""}${identifier(name)}`);

/** @param {Record<string, string | number | undefined>} values The empty ones are left out. */
function where(values) {
  const terms = Object.entries(values).flatMap(([name, value]) => (value ? `${name} = ${value}` : []));
  return terms.length ? `\nWHERE ${terms.join("\n  AND ")}` : "";
}

/**
 * The arguments for the centers that exist and the places for new ones. A column of capacities must be
 * in both, so sites that lack it get the limit that is typed.
 * @param {Record<string, string>} form
 * @param {(name: string, column: string) => boolean} hasColumn
 */
function supply({ p, q, sites, fixed, capacity, max_load }, hasColumn) {
  const limit = max_load && String(Number(max_load));
  const needsColor = fixed && Number(p) > 0 && Number(q) > 0 && !hasColumn(fixed, "color");
  const needsCapacity = sites && capacity && !hasColumn(sites, capacity);
  return {
    sites: sites && query(sites, ...(needsCapacity ? [`${limit || "NULL"} AS ${identifier(capacity)}`] : [])),
    fixed: fixed && query(fixed, ...(needsColor ? ["'red' AS color"] : [])),
    max_load: capacity ? literal(capacity) : limit,
  };
}

/**
 * The script that stores a plan, draws it, and makes a view of its paths.
 * @param {Record<string, string>} form The controls' values, without those that the question hides.
 * @param {Layer[]} layers
 * @param {number} effort
 */
export function script(form, layers, effort) {
  const { question, points, road_graph, weighted_by } = form;
  /** @param {string} name */
  const layer = (name) => layers.find((one) => one.name === name);
  const unit = layer(points)?.unit;
  const [p, q, alpha, max_reach, percent] = [form.p, form.q, form.alpha, form.max_reach, form.leave_out].map(Number);
  const solver = { cover: "cover", median: "median" }[question] ?? "approx";
  const numbers = solver === "cover" ? [p, q, alpha, max_reach] : [p, q, alpha];
  const leave_out = Number((percent / 100).toPrecision(12));
  const travel = { unit: unit && literal(unit), road_graph: road_graph && query(road_graph) };
  const shared = { ...travel, both_colors: Number(question === "both") };
  const solving = where({
    effort: String(effort),
    ...shared,
    ...supply(form, (name, column) => !!layer(name)?.columns.some((c) => c.toLowerCase() === column.toLowerCase())),
    weighted_by: weighted_by && literal(weighted_by),
    leave_out,
  });
  const reach = leave_out ? "(SELECT radius FROM plan)" : form.max_reach && String(max_reach);
  return `CREATE TEMP TABLE plan AS
SELECT * FROM redblue_${solver}(${query(points)}, ${numbers.join(", ")})${solving};

SELECT svg FROM redblue_svg(${query(points)}, 'SELECT * FROM plan')${where({ ...shared, max_reach: reach })};

CREATE TEMP VIEW paths AS
SELECT * FROM redblue_paths(${query(points)}, 'SELECT * FROM plan')${where(travel)};
`;
}
