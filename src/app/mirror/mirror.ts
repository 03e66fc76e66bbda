// Watching a shared display: on this machine, or through ssh.
import { VfdError } from "../../errors.ts";
import { cleanup } from "../../host/cleanup.ts";
import { orFailAfter, realClock } from "../../host/clock.ts";
import type { Lifetime } from "../../host/lifetime.ts";
import { keepHeapSmall } from "../../host/memory.ts";
import { listLocal, relay } from "../../host/sockets/share_client.ts";
import { connectOverSsh } from "../../host/sockets/ssh.ts";
import { printLines, report } from "../../host/streams.ts";
import { SHARE_CONNECTIONS } from "../../limits.ts";
import { damaged, GREETING, LineReader, SILENCE_MS, wentSilent } from "../../sharing/protocol.ts";
import type { Summary } from "../../sharing/reports.ts";
import { type Connection, LoginError, type NoConsole, Viewer } from "../../sharing/client/viewer.ts";
import { INK } from "../../render/blocks/inks.ts";
import { layerStatus, portStatus, SPARE, type StatusItem } from "../../ui/status_line.ts";
import { type Address, connector, describeAddress, noConsoleError, sshReporter } from "./link.ts";
import { type OutputOptions, Outputs } from "../session/outputs.ts";

/** What `vfd mirror HOST` runs at the far end. */
export async function farEnd(
  { name, list, console }: { name: string; list?: boolean; console?: boolean },
): Promise<void> {
  if (!list) return relay(name, console ? "console" : "watch");
  await printLines(["", GREETING, ...(await listLocal()).map((display) => `display ${display}`), "end"]);
}

async function listRemote(link: Connection): Promise<string[]> {
  const reader = new LineReader(link.input);
  const read = async () => {
    const displays: string[] = [];
    for (let line; (line = await reader.line()) !== "end";) {
      if (line === undefined) throw await link.failure();
      const display = /^display ([\w.-]{1,64} [\w-]{1,64})$/.exec(line)?.[1];
      if (!display || displays.push(display) > SHARE_CONNECTIONS) throw damaged("a bad list");
    }
    return displays;
  };
  if (!await orFailAfter(link.patienceMs ?? SILENCE_MS, reader.greeting(), wentSilent)) throw await link.failure();
  link.greeted?.();
  return orFailAfter(SILENCE_MS, read(), wentSilent);
}

export async function listDisplays({ route }: Address, lifetime: Lifetime): Promise<void> {
  const link = route && connectOverSsh({ ...route, say: sshReporter(report) }, ["--list"], true);
  if (link) cleanup.defer(link.close);
  const displays = await Promise.race([link ? listRemote(link) : listLocal(), lifetime.ended]);
  if (displays?.length === 0) report("no display is shared");
  await printLines(displays?.map((display) => display.replace(" ", "\t")) ?? []);
}

function statusOf({ glass, port, trouble, hasConsole }: Viewer, address: Address, summary?: Summary): StatusItem[] {
  const items: StatusItem[] = [
    { text: glass!.model, spare: SPARE.model },
    { text: describeAddress(address), spare: SPARE.name },
  ];
  if (trouble) {
    return [...items, { text: "stale", ink: INK.error }, {
      text: `reconnecting: ${trouble.message}`,
      ink: INK.warning,
    }];
  }
  items.push({ text: "link up", spare: SPARE.allWell });
  // Only a summary tells a stalled port from an unplugged one.
  const portState = hasConsole ? summary?.port : port;
  if (portState) items.push(portStatus(portState));
  if (hasConsole && summary) items.push(...layerStatus(summary.layer, summary.dim));
  return items;
}

interface WatchOptions extends OutputOptions {
  readonly once?: boolean;
  readonly console?: boolean;
}

export async function watch(address: Address, options: WatchOptions, lifetime: Lifetime): Promise<void> {
  const outputs = await Outputs.open(options, lifetime);
  const { messages } = outputs;
  const connect = connector(address, messages.say);
  const consoleCode = outputs.isLive && !options.once ? await import("./console.ts") : undefined;
  const redraw = () => outputs.live?.update();
  const log = consoleCode && new consoleCode.MirroredLog(realClock, () => viewer.glass!, redraw);
  const logConsole = log && new consoleCode.LogConsole(log, realClock, redraw);
  if (options.console) logConsole?.open();
  let reported: VfdError | undefined;
  let lacking: NoConsole | undefined;
  const viewer: Viewer = new Viewer({
    clock: realClock,
    signal: lifetime.signal,
    until: options.once ? "first-glass" : outputs.isLive ? undefined : "end",
    console: log?.remote,
    async connect(request, lastError) {
      // A password can be asked for only while the panel lets go of the terminal.
      const mayPrompt = !lastError || lastError instanceof LoginError;
      if (lastError && mayPrompt) await outputs.live?.terminal.release();
      return connect(request, mayPrompt);
    },
    onNoConsole(reason) {
      if (log && reason !== lacking) messages.say(noConsoleError(reason, address, "the console").message);
      lacking = reason;
      log?.resume();
    },
    onChange() {
      if (!viewer.glass) return;
      if (!outputs.isLive && viewer.trouble && !reported) report(`${viewer.trouble.message}; reconnecting`);
      reported = viewer.trouble;
      outputs.show({
        glass: () => log?.glass() ?? viewer.glass!,
        status: () => statusOf(viewer, address, log?.remote.summary),
      });
      if (outputs.live && !viewer.trouble) {
        outputs.live.view.controls = viewer.hasConsole ? logConsole : undefined;
        outputs.live.terminal.take();
      }
      outputs.changed();
      keepHeapSmall();
    },
  });
  await Promise.race([viewer.run(), lifetime.ended]);
  log?.resume();
  if (!viewer.glass && !lifetime.signal.aborted) throw new VfdError("the display ended before it showed anything");
}
