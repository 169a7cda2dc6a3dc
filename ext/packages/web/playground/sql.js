// Writes SQL. A name from a file enters it only through these two functions.

/** @param {string} name */
export const identifier = (name) => `"${name.replaceAll('"', '""')}"`;

/** @param {string} text */
export const literal = (text) => `'${text.replaceAll("'", "''")}'`;

/**
 * A layer as a query argument. One named plan would be hidden by the temporary table.
 * @param {string} name
 */
export const query = (name) =>
  literal(`SELECT * FROM ${/^plan$/i.test(name) ? "main." : ""}${identifier(name)}`);

/** @param {Record<string, string | number | undefined>} values The empty ones are left out. */
function where(values) {
  const terms = Object.entries(values).flatMap(([name, value]) => (value ? `${name} = ${value}` : []));
  return terms.length ? `\nWHERE ${terms.join("\n  AND ")}` : "";
}

/**
 * The script that stores a plan and draws it.
 * @param {Record<string, string>} form The controls' values, without those that the question hides.
 * @param {string} unit
 * @param {number} effort
 */
export function script(form, unit, effort) {
  const { question, points, sites, road_graph, weighted_by } = form;
  const [p, q, alpha, max_reach, max_load, percent] =
    [form.p, form.q, form.alpha, form.max_reach, form.max_load, form.leave_out].map(Number);
  const solver = { cover: "cover", median: "median" }[question] ?? "approx";
  const numbers = solver === "cover" ? [p, q, alpha, max_reach] : [p, q, alpha];
  const leave_out = Number((percent / 100).toPrecision(12));
  const shared = {
    unit: unit && literal(unit),
    road_graph: road_graph && query(road_graph),
    both_colors: Number(question === "both"),
  };
  const solving = where({
    effort: String(effort),
    ...shared,
    sites: sites && query(sites),
    weighted_by: weighted_by && literal(weighted_by),
    leave_out,
    max_load: form.max_load && String(max_load),
  });
  const reach = leave_out ? "(SELECT radius FROM plan)" : form.max_reach && String(max_reach);
  return `CREATE TEMP TABLE plan AS
SELECT * FROM redblue_${solver}(${query(points)}, ${numbers.join(", ")})${solving};

SELECT svg FROM redblue_svg(${query(points)}, 'SELECT * FROM plan')${where({ ...shared, max_reach: reach })};
`;
}
