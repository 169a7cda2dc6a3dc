// The page's side of the worker: one job at a time, and a way to stop it.
import wasm from "built/sqlite3.wasm";
import source from "built/worker.txt";

/** A job gets this long before it is stopped, so that the map keeps up with a drag. */
const GRACE_MS = 400;

// A worker made from a blob is bound by the page's Content-Security-Policy. One from a file would not be.
const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
const compiled = WebAssembly.compile(/** @type {BufferSource} */ (wasm));

/** @type {Worker | undefined} */
let worker;
/** @type {{ done: Promise<unknown>, since: number, stop: () => void } | undefined} */
let running;

/** @param {number} ms */
export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** Resolves once the job that is running has ended, by force if need be. */
export async function free() {
  await compiled;
  const job = running;
  if (!job) return;
  await Promise.race([job.done, sleep(job.since + GRACE_MS - performance.now())]);
  if (running === job) job.stop();
}

/**
 * Runs a job in a worker that is free. The result is undefined if it was stopped.
 * @template {keyof Jobs} J
 * @param {J} job
 * @param {Parameters<Jobs[J]>} values
 * @returns {Promise<Awaited<ReturnType<Jobs[J]>> | undefined>}
 */
export async function run(job, ...values) {
  const module = await compiled;
  const own = (worker ??= new Worker(url));
  /** @type {(reply: { result?: Awaited<ReturnType<Jobs[J]>>, error?: string }) => void} */
  let finish = () => {};
  /** @type {Promise<Parameters<typeof finish>[0]>} */
  const done = new Promise((resolve) => {
    finish = (reply) => {
      running = undefined;
      resolve(reply);
    };
  });
  /** @param {string} [error] */
  const stop = (error) => {
    own.onmessage = own.onerror = null;
    own.terminate();
    worker = undefined;
    finish({ error });
  };
  own.onmessage = ({ data }) => finish(data);
  own.onerror = ({ message }) => stop(`The solver stopped: ${message}`);
  own.postMessage({ module, job, values });
  running = { done, since: performance.now(), stop };
  const { result, error } = await done;
  if (error) throw new Error(error);
  return result;
}
