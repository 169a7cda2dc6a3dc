/** Files that web.mk builds, and bundles as bytes or as text. */
declare module "built/*" {
  const content: Uint8Array<ArrayBuffer> | string;
  export default content;
}

type Row = Record<string, string | number | null>;

interface Layer {
  name: string;
  holds: "places" | "lines" | "either";
  columns: string[];
  /** The columns that hold numbers, other than ids and coordinates. */
  amounts: string[];
  /** "km" for degrees, and "" for a plane. */
  unit: string;
  /** The radius that one center would need, or 0 if the layer cannot be read as points. */
  radius: number;
  /** Such as "EPSG::32618", where a GeoPackage names it. */
  crs?: string;
}

interface Data { database: Blob; isOpen: boolean[]; layers: Layer[] }
interface Plan { rows: Row[]; svg: string }

/** A row of redblue_paths, with its geometry as positions. */
interface Path { properties: Row; coordinates: number[][] | null }

/** What the page may ask of the worker. */
interface Jobs {
  open(files: File[], encoding: string): Promise<Data>;
  solve(database: Blob, sql: string): Promise<Plan>;
  trace(database: Blob, sql: string): Promise<Path[]>;
}

/** The part of SQLite's JavaScript API that is used here. */
interface Database {
  pointer: number;
  exec(sql: string, options?: object): void;
  prepare(sql: string): { bind(values: unknown[]): { stepReset(): void }; finalize(): void };
  createFunction(name: string, body: (context: number, value: never) => unknown): void;
  close(): void;
}
declare function sqlite3InitModule(options: object): Promise<{
  oo1: { DB: new () => Database };
  capi: Record<string, (...values: unknown[]) => number> & {
    sqlite3_js_db_export(db: number): Uint8Array<ArrayBuffer>;
  };
  wasm: { heap8u(): Uint8Array };
}>;
