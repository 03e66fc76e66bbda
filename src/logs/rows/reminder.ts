// While there is a problem, a display that has been blanked lights once a minute, for one problem after another.
import { Alarm } from "../../clock.ts";
import type { Layers } from "../../layers/layers.ts";
import { LogStore } from "../store/store.ts";
import { LogView } from "./log_view.ts";

const INTERVAL_MS = 60_000;

export function remindOfProblems(layers: Layers, store: LogStore): void {
  const { clock } = layers.display;
  const view = new LogView(layers.reminderPage, new LogStore(clock, {}), { long: "marquee", age: true });
  let count = 0;
  const setAlarm = () => {
    if (store.problems.isEmpty) alarm.clear();
    else if (!alarm.isSet) alarm.setAt(Math.max(layers.idleAt, clock.now()) + INTERVAL_MS);
  };
  const alarm: Alarm = new Alarm(clock, async () => {
    setAlarm();
    if (clock.now() < layers.idleAt) return;
    const { all } = store.problems;
    view.pause([{ ...all[count++ % all.length].line, sequence: 0 }]);
    await view.draw();
    layers.remind();
  });
  store.subscribe(setAlarm);
}
