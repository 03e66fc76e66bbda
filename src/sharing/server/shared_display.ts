// A session, as those see it who share it or save it.
import type { Layers } from "../../layers/layers.ts";
import { expiryOf } from "../../layers/named_pages.ts";
import { PROBLEM_CHARACTERS } from "../../limits.ts";
import type { Log } from "../../logs/log.ts";
import { briefOf } from "../../logs/rows/brief.ts";
import type { Job } from "../../logs/store/saved_log.ts";
import { LATEST_DATE } from "../../schemas.ts";
import type { VideoSource } from "../../script/checker.ts";
import type { PortState } from "../../wires/serial_link.ts";
import type { Program } from "../../wires/port_program.ts";
import type { Wire } from "../../wires/wire.ts";
import type { Status, Summary } from "../messages.ts";

export interface SharedDisplay {
  readonly layers: Layers;
  readonly wire?: Wire;
  readonly portState?: PortState;
  /** Nothing without a virtual port. */
  readonly program?: Program;
  /** Set once what it takes would no longer be shown or saved. */
  readonly isStopping: boolean;
  /** Set if its log is a command, whose end is when a service is started again. */
  readonly runsCommand: boolean;
  /** Nothing until `openLog` has been called. */
  readonly log?: Log;
  openLog(): Log;
  /** Reads a file that a sent script names, relative to the sender's folder. */
  readFile(path: string, folder: string): Promise<Uint8Array>;
  findVideo(path: string, folder: string): VideoSource;
  /** Throws if the display's own run would overwrite such a file. */
  protect(path: string, folder: string): void;
}

export function summaryOf({ portState, program, layers, log }: SharedDisplay): Summary {
  return { port: portState, program, layer: layers.title, dim: layers.dim, log: log?.summary() };
}

export function statusOf(display: SharedDisplay): Status {
  const { layers, layers: { display: { clock } }, log } = display;
  const held = log?.view.firstHeld;
  const isRunning = ({ name }: Job) => log!.store.running.values().some(({ job }) => job === name);
  const pages = layers.pages.live.map((entry) => {
    const date = clock.date() + expiryOf(entry) - clock.now();
    return { name: entry.name, showing: entry.page.isVisible, expiresAt: date < LATEST_DATE ? date : undefined };
  });
  return {
    ...summaryOf(display),
    held: held && briefOf(held.line),
    alerts: layers.alerts.queue.length,
    problems: log?.store.problems.all.map(({ line }) => briefOf(line).slice(0, PROBLEM_CHARACTERS)) ?? [],
    jobs: log?.store.jobs.all.map((job) => ({ job, isRunning: isRunning(job) })) ?? [],
    pages,
  };
}
