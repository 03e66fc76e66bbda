// Preloaded to make Linux behave as macOS does where that has bitten: poll is of no use for a terminal, /proc is not
// there, and no file gives events. Every wait also wakes once for nothing, as it does when another reader was quicker.
const { dlopen, readTextFileSync, statSync, openSync } = Deno;

Deno.dlopen = (file, symbols) => {
  const library = dlopen(file, symbols);
  const faked = Object.entries(symbols).map(([key, { name = key, nonblocking }]) => {
    let calls = 0;
    const real = library.symbols[key];
    const ready = () => nonblocking ? Promise.resolve(1) : 1;
    if (name === "poll") return [key, ready];
    return [key, name === "select" && nonblocking ? (...values) => calls++ % 2 ? real(...values) : ready() : real];
  });
  return { symbols: Object.fromEntries(faked) };
};

for (const [name, real] of Object.entries({ readTextFileSync, statSync, openSync })) {
  Deno[name] = (path, ...rest) => real(/^\/(proc\/|dev\/stdin)/.test(path) ? "/no/such/file" : path, ...rest);
}

(await import("../../src/host/system.ts")).SYSTEM.hasFileEvents = false;
Deno.watchFs = () => ({ close() {}, [Symbol.asyncIterator]: () => ({ next: () => new Promise(() => {}) }) });
