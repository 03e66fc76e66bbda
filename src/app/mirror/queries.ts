// `vfd mirror --history` and `--status`: asking a display, and printing what it says.
import { VfdError } from "../../errors.ts";
import { realClock } from "../../host/real_clock.ts";
import type { Lifetime } from "../../host/lifetime.ts";
import { keepHeapSmall } from "../../host/memory.ts";
import { printLines, report } from "../../host/streams.ts";
import { Filter } from "../../logs/filter.ts";
import { fullText, type Line } from "../../logs/store/line.ts";
import { listedJson, listedText } from "../../logs/rows/history_text.ts";
import { HistoryReader } from "../../sharing/client/history_reader.ts";
import { RemoteLog } from "../../sharing/client/remote_log.ts";
import { parseSince } from "./since.ts";
import { statusReport } from "./status_report.ts";
import { LoginError, Viewer } from "../../sharing/client/viewer.ts";
import { counted } from "../../ui/console/status.ts";
import { type FilterFlags, filterOptionsOf } from "../tail/log_options.ts";
import { type Address, connector, noConsoleError } from "./address.ts";

interface Reading {
  readonly option: string;
  readonly remote: RemoteLog;
  /** Whether it waits out a lost link, and ends only with the display. */
  readonly follows?: boolean;
  /** Called after each change. True once it has all that it wants. */
  onChange(viewer: Viewer): boolean;
}

async function read(address: Address, { option, remote, follows, onChange }: Reading, lifetime: Lifetime) {
  const connect = connector(address, report);
  const done = new AbortController();
  const check = () => {
    keepHeapSmall();
    if (!done.signal.aborted && onChange(viewer)) done.abort();
  };
  let isLost = false;
  const viewer: Viewer = new Viewer({
    clock: realClock,
    signal: AbortSignal.any([lifetime.signal, done.signal]),
    until: "end",
    console: remote,
    connect: (request, lastError) => connect(request, !lastError || lastError instanceof LoginError),
    onNoConsole: () => lifetime.fail(noConsoleError(address, option)),
    onChange() {
      if (viewer.trouble && !follows) throw viewer.trouble;
      if (viewer.trouble && !isLost) report(`${viewer.trouble.message}; reconnecting`);
      isLost = viewer.trouble !== undefined;
      check();
    },
  });
  remote.subscribe(check);
  await Promise.race([viewer.run(), lifetime.ended]);
  if (!follows && !done.signal.aborted && !lifetime.signal.aborted) {
    throw new VfdError("the display ended before it had answered");
  }
}

export async function printStatus(
  address: Address,
  options: { json?: boolean; check?: boolean },
  lifetime: Lifetime,
): Promise<void> {
  const { json, check } = options;
  const remote = new RemoteLog({ wants: "status", date: realClock.date });
  let lines: string[] = [];
  await read(address, {
    option: "--status",
    remote,
    onChange({ glass }) {
      const { status } = remote;
      if (status && glass) lines = statusReport(status, glass, { date: realClock.date(), json });
      return lines.length > 0;
    },
  }, lifetime);
  if (check && remote.status?.problems.length) lifetime.exitStatus ||= 1;
  await printLines(lines);
}

interface HistoryOptions extends FilterFlags {
  readonly lines?: number;
  readonly since?: string;
  readonly follow?: boolean;
  readonly json?: boolean;
  readonly full?: boolean;
}

export async function printHistory(address: Address, options: HistoryOptions, lifetime: Lifetime): Promise<void> {
  const { lines: last, follow: follows, json, full } = options;
  const format = json ? listedJson : full ? fullText : listedText;
  const reader = new HistoryReader({
    filter: new Filter({ ...await filterOptionsOf(options), onRunaway: (error) => lifetime.fail(error) }),
    level: options.level,
    since: options.since === undefined ? undefined : parseSince(options.since, realClock.date()),
    last,
    follows,
    date: realClock.date,
    onGap: (count) => report(`warning: ${counted(count, "line")} went by before they could be fetched`),
  });
  // While the output is slow nothing is queued for it: the next lines are taken when it is ready.
  let printing: Promise<void> | undefined;
  const print = async (first: Line[]) => {
    for (let lines = first; lines.length > 0; lines = reader.next()) await printLines(lines.map(format));
    printing = undefined;
  };
  const onChange = () => {
    if (!follows) return reader.hasAnswer;
    const lines = printing ? [] : reader.next();
    if (lines.length > 0) printing = print(lines).catch((error) => lifetime.fail(error));
    return false;
  };
  await read(address, { option: "--history", remote: reader.remote, follows, onChange }, lifetime);
  await printing;
  if (!lifetime.signal.aborted) await printLines(reader.next(true).map(format));
}
