import { Emulator } from "../../mod.ts";
import { findTool, run, start } from "../support/process.ts";
import { plugIn } from "../support/pty.ts";

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const fixed = (value, digits = 0) =>
  value.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits });

/** Runs the tasks in turn, again and again, so that noise hits them alike. Gives each one's median in milliseconds. */
export async function race(rounds, ...tasks) {
  const times = tasks.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, task] of tasks.entries()) {
      const began = performance.now();
      await task();
      times[index].push(performance.now() - began);
    }
  }
  return times.map(median);
}

export function need(...tools) {
  const missing = tools.filter((tool) => !findTool(tool));
  if (missing.length > 0) throw new Error(`not installed: ${missing.join(", ")}`);
}

const TERMINAL = { COLORTERM: "truecolor" };

export async function shell(folder, line) {
  const result = await run(["setsid", "-w", "bash", "-c", line], {
    cwd: folder.path,
    env: { ...folder.env, ...TERMINAL },
  });
  if (result.code !== 0) throw new Error(`${line}: ${result.stderr}`);
  return result;
}

/** A 160x50 terminal at `./tty` that takes whatever it is sent. */
export async function terminal(folder, onBytes = (_) => {}) {
  const pty = plugIn(folder.file("tty"), onBytes);
  await shell(folder, "stty -F tty cols 160 rows 50");
  return pty;
}

/** Races two shell commands that write to that terminal. */
export async function pipelines(folder, own, peer, rounds = 5) {
  await using _ = await terminal(folder);
  const times = await race(rounds, () => shell(folder, `${own} > tty`), () => shell(folder, `${peer} > tty`));
  return compared(...times, "ms");
}

/** vfd drawing on that terminal. Its process id is vfd's own. */
export function live(folder, args) {
  return start(["setsid", "sh", "-c", `exec vfd ${args} > tty`], {
    cwd: folder.path,
    env: { ...folder.env, ...TERMINAL },
  });
}

/** How often all of a process's threads have been woken. */
export function wakeUps(pid) {
  const threads = [...Deno.readDirSync(`/proc/${pid}/task`)].map(({ name }) =>
    Deno.readTextFileSync(`/proc/${pid}/task/${name}/status`)
  );
  return threads.reduce((sum, status) => sum + Number(/^voluntary_ctxt_switches:\s*(\d+)/m.exec(status)[1]), 0);
}

export const compared = (
  own,
  peer,
  unit,
  digits = 0,
) => [`${fixed(own, digits)} ${unit}`, `${fixed(peer, digits)} ${unit}`, `${fixed(own / peer, 2)}x`];

export function glassWith(model, rows) {
  const emulator = new Emulator(model);
  emulator.show(rows);
  return emulator.glass();
}

export function cpuSeconds(pid) {
  const [user, system] = Deno.readTextFileSync(`/proc/${pid}/stat`).split(" ").slice(13, 15).map(Number);
  return (user + system) / 100;
}
