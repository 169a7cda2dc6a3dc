// The installed Node package in both drivers. .ci/run runs this outside the checkout, in Node 22.
import assert from "node:assert/strict";
import { execSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import process from "node:process";
import { DatabaseSync } from "node:sqlite";
import { test } from "node:test";
import Database from "better-sqlite3";
import redblue, { getLoadablePath, load } from "redblue";

const require = createRequire(import.meta.url);

// Each end of the segment gets a center, and alpha pushes both 2 outward.
const RADIUS = "SELECT DISTINCT round(radius, 6) AS r FROM redblue_line('VALUES (0), (10)', 1, 1, 14)";

/**
 * A copy of the package, whose binary a test may spoil.
 * @param {import("node:test").TestContext} t
 */
function copyOfPackage(t) {
  const installed = path.dirname(require.resolve("redblue/package.json"));
  const folder = fs.mkdtempSync(path.resolve("a copy "));
  t.after(() => fs.rmSync(folder, { recursive: true }));
  fs.cpSync(installed, folder, { recursive: true });
  return { folder, binary: path.join(folder, path.relative(installed, getLoadablePath())) };
}

test("both drivers share the extension", () => {
  const databases = [new Database(":memory:"), new DatabaseSync(":memory:", { allowExtension: true })];
  databases.forEach(load);
  for (const db of databases) {
    assert.deepEqual({ ...Object(db.prepare(RADIUS).get()) }, { r: 2 });
  }
});

test("import and require give the same functions", () => {
  assert.deepEqual(require("redblue"), { getLoadablePath, load });
  assert.equal(redblue.load, load);
});

test("the version is the extension's", () => {
  const db = new Database(":memory:").loadExtension(getLoadablePath());
  assert.equal(db.prepare("SELECT redblue_version()").pluck().get(), require("redblue/package.json").version);
});

test("a database that cannot load is told why", () => {
  assert.throws(() => load(new DatabaseSync(":memory:")), /allowExtension: true/);
  // @ts-expect-error The types refuse this too.
  assert.throws(() => load("places.db"), /takes a database/);
});

test("a binary for a newer glibc does not fit", (t) => {
  const { folder, binary } = copyOfPackage(t);
  fs.appendFileSync(binary, "\0GLIBC_2.999\0");
  assert.throws(require(folder).getLoadablePath, /no binary for linux-x64.*build\.cjs/);
});

test("with no binary, installing builds one or leaves word of how", (t) => {
  const { folder, binary } = copyOfPackage(t);
  const install = (/** @type {object} */ variables) =>
    spawnSync("npm", ["run", "install"], { cwd: folder, env: { ...process.env, ...variables } });
  fs.rmSync(path.dirname(binary), { recursive: true });

  const failed = install({ CC: "false" });
  assert.equal(failed.status, 0);
  assert.match(String(failed.stderr), /needs a C11 compiler/);
  assert.throws(require(folder).getLoadablePath, /install a C compiler/);

  assert.equal(install({ CFLAGS: "-O0" }).status, 0);
  const db = new Database(":memory:");
  require(folder).load(db);
  assert.deepEqual(db.prepare(RADIUS).get(), { r: 2 });
});

test("a bundled app is told to keep redblue external, and then runs", () => {
  fs.writeFileSync(
    "app.mjs",
    `import { DatabaseSync } from "node:sqlite";
     import { load } from "redblue";
     const db = new DatabaseSync(":memory:", { allowExtension: true });
     load(db);
     console.log(db.prepare("${RADIUS}").get().r);`,
  );
  const esbuild = "esbuild app.mjs --bundle --platform=node";
  for (const [command, external, bundle] of [
    [`${esbuild} --outfile=cjs/app.cjs`, "--external:redblue", "cjs/app.cjs"],
    [`${esbuild} --format=esm --outfile=esm/app.mjs`, "--external:redblue", "esm/app.mjs"],
    ["ncc build app.mjs --no-cache --out ncc", "--external redblue", "ncc/index.mjs"],
  ]) {
    const run = (/** @type {string} */ flags) => {
      execSync(`node_modules/.bin/${command} ${flags}`, { stdio: "pipe" });
      return spawnSync(process.execPath, [bundle], { encoding: "utf8" });
    };
    assert.match(run("").stderr, new RegExp(`^Error: redblue was bundled.*${external}`, "m"), command);
    assert.equal(run(external).stdout, "2\n", command);
  }
});

test("installing the package's source folder says what to run", () => {
  // .ci/run copies ext/packages/node to ./package.
  const advice = /make npm.*npm install path/;
  const app = fs.mkdtempSync("app");
  const install = spawnSync("npm", ["install", "--offline", "--prefix", app, path.resolve("package")]);
  assert.notEqual(install.status, 0);
  assert.match(String(install.stderr), advice);
  assert.throws(require(path.resolve("package/index.cjs")).getLoadablePath, advice);
});
