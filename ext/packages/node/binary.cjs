// Finds the binary for this platform: lib/PLATFORM/redblue.so, packed or built on installing.
/* global __dirname */
"use strict";
const fs = require("node:fs");
const path = require("node:path");
const process = require("node:process");

/** @returns {number | undefined} 36 for glibc 2.36, and nothing for another C library */
function glibcMinor() {
  if (process.platform !== "linux") {
    return undefined;
  }
  /** @type {{ excludeNetwork?: boolean, getReport(): object }} */
  const report = process.report;
  const { excludeNetwork = false } = report;
  report.excludeNetwork = true; // or the report looks up the name of every open socket's peer
  const { header } = /** @type {{ header: { glibcVersionRuntime?: string } }} */ (report.getReport());
  report.excludeNetwork = excludeNetwork;
  return header.glibcVersionRuntime ? Number(header.glibcVersionRuntime.split(".")[1]) : undefined;
}

/** @returns {string} such as linux-x64, linux-arm64-musl or darwin-arm64 */
function platformName() {
  const musl = process.platform === "linux" && glibcMinor() === undefined;
  return `${process.platform}-${process.arch}${musl ? "-musl" : ""}`;
}

/** @returns {string} where the binary for this platform belongs */
function binaryPath() {
  const suffix = process.platform === "win32" ? "dll" : process.platform === "darwin" ? "dylib" : "so";
  return path.join(__dirname, "lib", platformName(), `redblue.${suffix}`);
}

/** @returns {string | undefined} that path, unless nothing is there or it needs a newer glibc */
function findBinary() {
  const file = binaryPath();
  if (!fs.existsSync(file)) {
    return undefined;
  }
  const available = glibcMinor() ?? 0;
  const needs = [...fs.readFileSync(file, "latin1").matchAll(/\0GLIBC_2\.(\d+)/g)];
  return needs.every((need) => Number(need[1]) <= available) ? file : undefined;
}

/** @returns {string | undefined} what to run instead, if this folder is only the package's source */
function sourceFolderAdvice() {
  const { version } = JSON.parse(fs.readFileSync(path.join(__dirname, "package.json"), "utf8"));
  return version.startsWith("@")
    ? "This folder is the source of redblue's package, and cannot be installed. In the project's " +
        "root run: make npm, and then in your own: npm install path/to/build/redblue-*.tgz"
    : undefined;
}

/** @returns {string} the binary's path. If there is none, throws and says how to get one. */
function requireBinary() {
  const file = findBinary();
  if (!file) {
    throw new Error(
      sourceFolderAdvice() ??
        `redblue has no binary for ${platformName()}. To build one, install a C compiler and SQLite's ` +
          "headers (on Debian or Ubuntu: sudo apt-get install build-essential libsqlite3-dev), " +
          `then run: node "${path.join(__dirname, "build.cjs")}"`,
    );
  }
  return file;
}

module.exports = { binaryPath, findBinary, platformName, requireBinary, sourceFolderAdvice };
