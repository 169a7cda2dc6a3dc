// Reads CSV, and writes a plan as CSV and GeoJSON.
import Papa from "papaparse";

/**
 * @param {Uint8Array} bytes
 * @param {string} encoding If empty: UTF-16 by its mark, else UTF-8 if it is valid, else Western.
 */
function decode(bytes, encoding) {
  const marked = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.subarray(0, 2).join()];
  try {
    return new TextDecoder(marked ?? (encoding || "utf-8"), { fatal: !encoding }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/**
 * Returns distinct column names, and rows of as many texts.
 * @param {Uint8Array} bytes
 * @param {string} encoding
 */
export function readCsv(bytes, encoding) {
  const whole = decode(bytes, encoding);
  if (whole.includes("\0")) throw new Error("this is neither CSV nor a GeoPackage. Save it as one.");
  const [preamble, stated] = whole.match(/^(?:sep=(.)(?=[\r\n]))?[\r\n]*/) ?? [""];
  const text = whole.slice(preamble.length);
  // The separator is guessed from the header alone, since decimal commas would mislead.
  const delimiter = stated ?? Papa.parse(text.split(/[\r\n]/, 1)[0]).meta.delimiter;
  /** @type {Papa.ParseResult<string[]>} */
  const { data, errors } = Papa.parse(text, { delimiter, skipEmptyLines: "greedy" });
  if (errors.length) throw new Error(`row ${errors[0].row} has a quote that is not closed properly.`);
  const [header, ...rows] = data;
  if (!rows.length) throw new Error("it needs a header and at least one row.");

  const seen = new Set([""]);
  const columns = header.map((name, i) => {
    while (seen.has(name.toLowerCase())) name = `${name || "column"}_${i + 1}`;
    seen.add(name.toLowerCase());
    return name;
  });
  const long = rows.findIndex((row) => row.slice(columns.length).some((field) => field.trim()));
  if (long >= 0) throw new Error(`row ${long + 1} has more fields than the header's ${columns.length}.`);
  return { columns, rows: rows.map((row) => columns.map((_, i) => row[i] ?? "")) };
}

/**
 * Text that a spreadsheet would run as a formula gets a ' in front. The mark tells Excel it is UTF-8.
 * @param {Row[]} rows
 */
export const writeCsv = (rows) => `\ufeff${Papa.unparse(rows, { escapeFormulae: /^\s*[=+\-@]/ })}\r\n`;

/**
 * GeoJSON is in degrees. A plan in a projection names it with the older member crs, which GDAL reads.
 * @param {Row[]} rows
 * @param {string} [crs]
 */
export function writeGeoJson(rows, crs) {
  const projected = crs && rows.some((row) => row.lat === null);
  return JSON.stringify({
    type: "FeatureCollection",
    crs: projected ? { type: "name", properties: { name: `urn:ogc:def:crs:${crs}` } } : undefined,
    features: rows.map((row) => ({
      type: "Feature",
      geometry: row.x == null ? null : { type: "Point", coordinates: [row.x, row.y ?? 0] },
      properties: row,
    })),
  });
}
