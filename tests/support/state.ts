// A display with `--state`, on an injected clock and with its file in memory.
import { StateKeeper } from "../../src/app/state/keeper.ts";
import { VfdError } from "../../src/errors.ts";
import { newShelf } from "./shelf.ts";

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const NOON = Date.UTC(2026, 2, 3, 12);

export function newFile(text?) {
  return {
    path: "state.json",
    text,
    writes: 0,
    read() {
      return this.text;
    },
    setAside() {
      this.text = undefined;
      return "state.json.damaged";
    },
    async write(text) {
      await Promise.resolve();
      if (this.isFull) throw new VfdError("cannot save state.json: no space left on the device");
      this.text = text;
      this.writes++;
    },
  };
}

/** A display that starts at a date. */
export function startShelf(file, date = NOON, model = "cu16029", logOptions = { holdMs: 12 * HOUR }) {
  let keeper = undefined;
  const shelf = newShelf(model, { onChange: () => keeper?.changed() }, logOptions);
  const { clock, layers, log: { store }, display: { warnings } } = shelf;
  clock.setDate(date);
  const warn = (message) => warnings.push(message);
  keeper = new StateKeeper(file, { layers, log: shelf.log, openLog: () => shelf.log }, warn);
  store.subscribe(() => keeper.changed());
  keeper.restore();
  return { ...shelf, store, warnings, stop: () => keeper.close() };
}
