// Stopping as Ctrl-Z does, together with the commands that vfd runs, which the terminal cannot reach.
import { attempt, succeeds } from "./errors.ts";
import { libc, signalByDefault } from "./libc.ts";
import { SYSTEM } from "./system.ts";

/** The process groups of those commands. */
export const groups = new Set<number>();

/** False if nothing is left of the group. */
export function signalGroup(group: number, signal: number): boolean {
  return succeeds(() => Deno.kill(-group, signal));
}

/** Stops a process, or with 0 vfd's own group, and returns when it is continued. */
export function suspend(target = Deno.pid): void {
  const c = libc();
  if (!c) return;
  for (const group of groups) signalGroup(group, SYSTEM.SIGSTOP);
  // The default action, unlike SIGSTOP, does nothing where no shell is there to continue the job.
  signalByDefault(c, target, SYSTEM.SIGTSTP);
  for (const group of groups) signalGroup(group, SYSTEM.SIGCONT);
}

/** For a run that has no terminal of its own to hear of Ctrl-Z. */
export function suspendOnRequest(): void {
  attempt(() => Deno.addSignalListener("SIGTSTP", () => suspend()));
}
