// Under steady work V8 grows its space for new objects to 64 MB, however little is kept. Only a flag on Deno's own
// command line limits that, so instead the heap is collected in the one way that also shrinks it.

/** The size that it may first reach, and how far it may then grow past what it needed. A collection takes 50 ms. */
const FIRST_LIMIT_BYTES = 48 * 1024 * 1024;
const SLACK_BYTES = 28 * 1024 * 1024;
const CHECK_MS = 20;

let limit = FIRST_LIMIT_BYTES;
let nextCheck = 0;
let collect: Promise<() => void> | undefined;

async function loadCollector(): Promise<() => void> {
  const [v8, vm] = await Promise.all([import("node:v8"), import("node:vm")]);
  v8.setFlagsFromString("--expose-gc");
  // Deno's takes no options, and always collects as if memory were short.
  return vm.runInNewContext("gc");
}

/** Call this wherever work goes on. It sets no timer, and nearly always does nothing. */
export function keepHeapSmall(): void {
  if (performance.now() < nextCheck) return;
  nextCheck = performance.now() + CHECK_MS;
  if (Deno.memoryUsage().heapTotal <= limit) return;
  // If this runtime has no such collector, the limit stays lifted.
  limit = Infinity;
  (collect ??= loadCollector()).then((run) => {
    run();
    limit = Deno.memoryUsage().heapTotal + SLACK_BYTES;
  }).catch(() => {});
}
