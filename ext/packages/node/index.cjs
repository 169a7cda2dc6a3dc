"use strict";

/** @type {string | undefined} */
let loadablePath;

/** @returns {string} */
function getLoadablePath() {
  try {
    // Required late, because in a bundle that is an ES module even this may fail.
    return (loadablePath ??= require("./binary.cjs").requireBinary());
  } catch (error) {
    // Node gives each module its file's name, and bundlers do not.
    if ("filename" in module) {
      throw error;
    }
    throw new Error(
      "redblue was bundled, which leaves its binary behind. Keep it external (esbuild " +
        "--external:redblue, ncc --external redblue), and ship node_modules/redblue with the app",
    );
  }
}

/**
 * @param {{ loadExtension(path: string): unknown }} db
 * @returns {void}
 */
function load(db) {
  if (typeof db?.loadExtension !== "function") {
    throw new TypeError(
      "redblue's load takes a database of better-sqlite3, or of node:sqlite in Node 22.13 or later",
    );
  }
  try {
    db.loadExtension(getLoadablePath());
  } catch (error) {
    if (error instanceof Error && error.message.includes("extension loading is not allowed")) {
      error.message += ": open the database with new DatabaseSync(path, { allowExtension: true })";
    }
    throw error;
  }
}

module.exports = { getLoadablePath, load };
