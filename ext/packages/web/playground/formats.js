// Reads CSV and the geometries of paths, and writes CSV and GeoJSON.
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
 * The positions of a GeoPackage LINESTRING as redblue_paths writes it: little-endian, with no envelope.
 * @param {Uint8Array} blob
 */
export function readLine(blob) {
  const [TYPE_AT, COUNT_AT, FIRST_AT, FLAT_LINE] = [9, 13, 17, 2];
  const view = new DataView(blob.buffer, blob.byteOffset, blob.byteLength);
  const dims = view.getUint32(TYPE_AT, true) === FLAT_LINE ? 2 : 3;
  return Array.from({ length: view.getUint32(COUNT_AT, true) }, (_, vertex) =>
    Array.from({ length: dims }, (_, axis) => view.getFloat64(FIRST_AT + 8 * (dims * vertex + axis), true)));
}

/**
 * GeoJSON is in degrees. A projection is named with the older member crs, which GDAL reads.
 * @param {{ geometry: object | null, properties: Row }[]} features
 * @param {string} [projection]
 */
const writeGeoJson = (features, projection) => JSON.stringify({
  type: "FeatureCollection",
  crs: projection ? { type: "name", properties: { name: `urn:ogc:def:crs:${projection}` } } : undefined,
  features: features.map((feature) => ({ type: "Feature", ...feature })),
});

/** @type {(rows: Row[], projection?: string) => string} */
export const writeCenters = (rows, projection) => writeGeoJson(rows.map((row) => ({
  geometry: row.x == null ? null : { type: "Point", coordinates: [row.x, row.y ?? 0] },
  properties: row,
})), projection);

/** @type {(paths: Path[], projection?: string) => string} */
export const writePaths = (paths, projection) => writeGeoJson(paths.map(({ coordinates, properties }) => ({
  geometry: coordinates && { type: "LineString", coordinates },
  properties,
})), projection);
