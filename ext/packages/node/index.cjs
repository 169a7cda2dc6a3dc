"use strict";
const { findBinary, platformName } = require("./binary.cjs");

/** @type {string | undefined} */
let loadablePath;

/** @returns {string} */
function getLoadablePath() {
  loadablePath ??= findBinary();
  if (!loadablePath) {
    throw new Error(
      `redblue has no binary for ${platformName()}. To build one, install a C compiler and SQLite's ` +
        "headers (on Debian or Ubuntu: sudo apt-get install build-essential libsqlite3-dev), " +
        `then run: node "${require.resolve("./build.cjs")}"`,
    );
  }
  return loadablePath;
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
