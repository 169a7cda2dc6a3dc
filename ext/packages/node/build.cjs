// Compiles the amalgamation, unless a binary fits already. npm runs this on installing.
// It honors CC and CFLAGS.
/* global __dirname */
"use strict";
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const process = require("node:process");
const { binaryPath, findBinary, sourceFolderAdvice } = require("./binary.cjs");

/** @returns {string[]} the flag for better-sqlite3's copy of SQLite's headers, if it is installed */
function headerFlags() {
  try {
    const folder = path.dirname(require.resolve("better-sqlite3/package.json"));
    return [`-I${path.join(folder, "deps", "sqlite3")}`];
  } catch {
    return [];
  }
}

/** @returns {string | undefined} what went wrong */
function build() {
  const output = binaryPath();
  const [compiler, ...leading] = (process.env.CC || "cc").trim().split(/\s+/);
  const flags = [
    ...["-std=c11", "-O3", "-ffp-contract=off", "-fno-math-errno", "-fPIC", "-fvisibility=hidden"],
    ...(process.arch === "ia32" ? ["-msse2", "-mfpmath=sse"] : []),
    ...(process.platform === "win32" ? ["-static-libgcc"] : []),
    ...(process.env.CFLAGS?.match(/\S+/g) ?? []),
    ...headerFlags(),
  ];
  const source = path.join(__dirname, "src", "redblue.c");
  fs.mkdirSync(path.dirname(output), { recursive: true });
  const run = spawnSync(compiler, [...leading, ...flags, "-shared", source, "-lm", "-o", output], {
    stdio: "inherit",
  });
  return run.status === 0 ? undefined : (run.error?.message ?? `${compiler} failed`);
}

const advice = sourceFolderAdvice();
if (advice) {
  process.stderr.write(`${advice}\n`);
  process.exit(1);
}

const failure = findBinary() ? undefined : build();
if (failure) {
  process.stderr.write(
    `Cannot build redblue: ${failure}. It needs a C11 compiler, which CC may name, and sqlite3ext.h ` +
      "from SQLite 3.38 or later, whose folder CFLAGS=-Ifolder may name.\n",
  );
  // The rest of a project can still be installed, and loading redblue then says what to do.
  process.exitCode = process.env.npm_lifecycle_event === "install" ? 0 : 1;
}
