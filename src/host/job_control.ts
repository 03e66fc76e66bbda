// Stopping as Ctrl-Z does, together with the commands that vfd runs, which the terminal cannot reach.
import { attempt, succeeds } from "./system_errors.ts";
import { namesIn } from "./files/files.ts";
import { libc, signalByDefault } from "./libc.ts";
import { SYSTEM } from "./system.ts";

/** The sessions of those commands. */
export const sessions = new Set<number>();

/** A program such as timeout makes a group of its own. Only a system with /proc tells of those. */
function groupsOf(session: number): Set<number> {
  const groups = namesIn("/proc").filter((name) => /^\d+$/.test(name)).flatMap((name) => {
    const stat = attempt(() => Deno.readTextFileSync(`/proc/${name}/stat`)) ?? "";
    const [state, , group, ownSession] = stat.slice(stat.lastIndexOf(") ") + 2).split(" ");
    return Number(ownSession) === session && state !== "Z" ? [Number(group)] : [];
  });
  return new Set([session, ...groups]);
}

/** False if nothing is left of the session. */
export function signalSession(session: number, signal: number): boolean {
  return [...groupsOf(session)].filter((group) => succeeds(() => Deno.kill(-group, signal))).length > 0;
}

/** Stops a process, or with 0 vfd's own group, and returns when it is continued. */
export function suspend(target = Deno.pid): void {
  const c = libc();
  if (!c) return;
  for (const session of sessions) signalSession(session, SYSTEM.SIGSTOP);
  // The default action, unlike SIGSTOP, does nothing where no shell is there to continue the job.
  signalByDefault(c, target, SYSTEM.SIGTSTP);
  for (const session of sessions) signalSession(session, SYSTEM.SIGCONT);
}

/** For a run that has no terminal of its own to hear of Ctrl-Z. */
export function suspendOnRequest(): void {
  attempt(() => Deno.addSignalListener("SIGTSTP", () => suspend()));
}
