/** A database of better-sqlite3, or of `node:sqlite` opened with `{ allowExtension: true }`. */
export interface ExtensibleDatabase {
  loadExtension(path: string): unknown;
}

/** Adds redblue's functions to a database. */
export function load(db: ExtensibleDatabase): void;

/** The absolute path of the extension. If none fits this platform, throws and says how to build one. */
export function getLoadablePath(): string;
