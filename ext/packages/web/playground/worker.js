// Runs SQLite, whose script web.mk puts in front of this one. It keeps nothing from job to job, so the
// page may end it at any time.
import { readCsv, readLine } from "./formats.js";
import { identifier, literal, query } from "./sql.js";

/** @type {Awaited<ReturnType<typeof sqlite3InitModule>>} */
let sqlite3;

/** @param {unknown} error */
const words = (error) =>
  String(error instanceof Error ? error.message : error).replace(/^sqlite result code \d+: /, "");

/** @param {Blob} blob */
const bytesOf = async (blob) => new Uint8Array(await blob.arrayBuffer());

/**
 * Runs a script, and returns the rows of its first query.
 * @param {Database} db
 * @param {string} sql
 */
function select(db, sql) {
  /** @type {Row[]} */
  const resultRows = [];
  db.exec(sql, { rowMode: "object", resultRows });
  for (const row of resultRows) {
    for (const name in row) if (typeof row[name] === "bigint") row[name] = String(row[name]);
  }
  return resultRows;
}

/**
 * Makes a connection's database a copy of a file.
 * @param {Database} db
 * @param {Uint8Array} bytes
 */
function load(db, bytes) {
  const FREE_ON_CLOSE_AND_RESIZE = 3;
  const memory = sqlite3.capi.sqlite3_malloc(bytes.length);
  if (!memory) throw new Error("it is too large for a browser.");
  bytes[18] = bytes[19] = 1; // QGIS may leave a file in WAL mode, which memory does not have.
  sqlite3.wasm.heap8u().set(bytes, memory);
  const size = BigInt(bytes.length);
  sqlite3.capi.sqlite3_deserialize(db.pointer, "main", memory, size, size, FREE_ON_CLOSE_AND_RESIZE);
}

/**
 * Finds out what a table holds. One center for all of it tells its unit and its size.
 * @param {Database} db
 * @param {string} name
 * @returns {Layer}
 */
function describe(db, name, type = "", crs = "") {
  const rows = select(db, `SELECT * FROM ${identifier(name)} LIMIT 100`);
  const columns = Object.keys(rows[0] ?? {});
  const amounts = columns
    .filter((column) => !/^([xyz]|lat|lon|lng|long|latitude|longitude|(f|geo|object|.*_)?id)$/i.test(column))
    .filter((column) => rows.some((row) => typeof row[column] !== "object" && /^\s*\d/.test(`${row[column]}`)));
  const holds = /LINE|CURVE$/i.test(type) ? "lines" : /POINT|POLYGON/i.test(type) ? "places" : "either";
  const errors = new Set();
  for (const unit of holds === "lines" ? [] : ["km", ""]) {
    try {
      const [{ radius }] = select(db, `SELECT radius FROM redblue_approx(${query(name)}, 1, 0, 0)
                                       WHERE unit = ${literal(unit)} AND effort = 0`);
      return { name, holds, columns, amounts, crs, unit, radius: Number(radius) };
    } catch (error) {
      errors.add(words(error));
    }
  }
  // The error will show if the layer is chosen. If it was the same both times, the unit was not at fault.
  return { name, holds, columns, amounts, crs, unit: errors.size === 1 ? "km" : "", radius: 0 };
}

/**
 * @param {Database} db
 * @param {Uint8Array} bytes
 */
function addGeoPackage(db, bytes) {
  load(db, bytes);
  const layers = select(db, `
    SELECT c.table_name AS name, coalesce(geometry_type_name, '') AS type,
           iif(upper(organization) = 'EPSG', 'EPSG::' || organization_coordsys_id, '') AS crs
    FROM gpkg_contents c LEFT JOIN gpkg_geometry_columns g USING (table_name)
    LEFT JOIN gpkg_spatial_ref_sys s ON s.srs_id = g.srs_id
    WHERE data_type IN ('features', 'attributes') ORDER BY type = '', name`);
  if (!layers.length) throw new Error("it has no layer of features.");
  return layers.map(({ name, type, crs }) => describe(db, `${name}`, `${type}`, `${crs}`));
}

/**
 * Stores every field as text, as the shell's .import does.
 * @param {Database} db
 * @param {string} name
 * @param {ReturnType<readCsv>} csv
 */
function addCsv(db, name, { columns, rows }) {
  const isTaken = () => select(db, `SELECT 1 FROM sqlite_schema WHERE name = ${literal(name)} COLLATE NOCASE`);
  while (isTaken().length) name += "_csv";
  db.exec(`BEGIN; CREATE TABLE ${identifier(name)} (${columns.map((c) => `${identifier(c)} TEXT`)})`);
  const insert = db.prepare(`INSERT INTO ${identifier(name)} VALUES (${columns.map(() => "?")})`);
  for (const row of rows) insert.bind(row).stepReset();
  insert.finalize();
  db.exec("COMMIT");
  return [describe(db, name)];
}

/** @type {{ [J in keyof Jobs]: (db: Database, ...values: Parameters<Jobs[J]>) => ReturnType<Jobs[J]> }} */
const jobs = {
  // The database is the newest GeoPackage, with a table for each CSV file. Newer layers are listed first.
  async open(db, files, encoding) {
    const contents = await Promise.all(files.map(bytesOf));
    const isDatabase = contents.map((bytes) => String.fromCharCode(...bytes.slice(0, 15)) === "SQLite format 3");
    const base = isDatabase.lastIndexOf(true);
    const tables = [...files.keys()].filter((i) => !isDatabase[i]);
    /** @type {Layer[][]} */
    const layers = [];
    for (const i of base < 0 ? tables : [base, ...tables]) {
      const stem = files[i].name.replace(/(?<=.)\.\w+$/, "");
      try {
        layers[i] = i === base ? addGeoPackage(db, contents[i]) : addCsv(db, stem, readCsv(contents[i], encoding));
      } catch (error) {
        throw new Error(`Cannot read ${files[i].name}: ${words(error)}`, { cause: error });
      }
    }
    const database = new Blob([sqlite3.capi.sqlite3_js_db_export(db.pointer)]);
    return { database, isOpen: files.map((_, i) => i in layers), layers: layers.reverse().flat() };
  },

  async solve(db, database, sql) {
    load(db, await bytesOf(database));
    const [picture] = select(db, sql);
    return { rows: select(db, "SELECT * FROM plan"), svg: String(picture?.svg ?? "") };
  },

  // The same script gives the same plan again.
  async trace(db, database, sql) {
    load(db, await bytesOf(database));
    db.exec(sql);
    return select(db, "SELECT * FROM paths").map(({ geom, ...properties }) => {
      const blob = /** @type {unknown} */ (geom);
      return { properties, coordinates: blob instanceof Uint8Array ? readLine(blob) : null };
    });
  },
};

onmessage = async ({ data: { module, job, values } }) => {
  let db;
  try {
    sqlite3 ??= await sqlite3InitModule({
      /** @type {(imports: WebAssembly.Imports, done: (instance: unknown) => void) => Promise<void>} */
      instantiateWasm: (imports, done) => WebAssembly.instantiate(module, imports).then(done, reportError),
    });
    db = new sqlite3.oo1.DB();
    postMessage({ result: await Reflect.apply(Reflect.get(jobs, job), null, [db, ...values]) });
  } catch (error) {
    postMessage({ error: words(error) });
  } finally {
    db?.close();
  }
};
