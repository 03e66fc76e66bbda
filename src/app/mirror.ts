// Watching a shared display: on this machine, or through ssh.
import { VfdError } from "../errors.ts";
import { cleanup } from "../host/cleanup.ts";
import { orFailAfter, realClock } from "../host/clock.ts";
import type { Lifetime } from "../host/lifetime.ts";
import { keepHeapSmall } from "../host/memory.ts";
import { listLocal, relay, watchLocal } from "../host/sharing/share_client.ts";
import { connectOverSsh, type Route } from "../host/sharing/ssh.ts";
import { printLines, report } from "../host/streams.ts";
import { SHARE_CONNECTIONS } from "../limits.ts";
import { damaged, GREETING, LineReader, SILENCE_MS, wentSilent } from "../mirror/protocol.ts";
import { type Connection, LoginError, Viewer } from "../mirror/viewer.ts";
import { INK } from "../render/blocks/inks.ts";
import { portStatus, type StatusItem } from "../ui/status_line.ts";
import { type OutputOptions, Outputs } from "./outputs.ts";

/** What `vfd mirror HOST` runs at the far end. */
export async function farEnd({ name, list }: { name: string; list?: boolean }): Promise<void> {
  if (!list) return relay(name);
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
  return orFailAfter(SILENCE_MS, read(), wentSilent);
}

export async function listDisplays(route: Route | undefined, lifetime: Lifetime): Promise<void> {
  const link = route && connectOverSsh(route, ["--list"], true);
  if (link) cleanup.defer(link.close);
  const displays = await Promise.race([link ? listRemote(link) : listLocal(), lifetime.ended]);
  if (displays?.length === 0) report("no display is shared");
  await printLines(displays?.map((display) => display.replace(" ", "\t")) ?? []);
}

function statusOf({ glass, port, trouble }: Viewer, where: string): StatusItem[] {
  const link = trouble
    ? [{ text: "stale", ink: INK.error }, { text: `reconnecting: ${trouble.message}`, ink: INK.warning }]
    : [{ text: "link up" }];
  return [{ text: glass!.model }, { text: where }, ...link, ...port && !trouble ? [portStatus(port)] : []];
}

export async function watch(
  route: Route | undefined,
  options: OutputOptions & { name: string; once?: boolean },
  lifetime: Lifetime,
): Promise<void> {
  const { name } = options;
  const outputs = await Outputs.open(options, lifetime);
  const where = route ? `${name} on ${route.host}` : name;
  let reported: VfdError | undefined;
  const viewer: Viewer = new Viewer({
    clock: realClock,
    signal: lifetime.signal,
    until: options.once ? "first-glass" : outputs.isLive ? undefined : "end",
    async connect(lastError) {
      if (!route) return watchLocal(name);
      // A password can be asked for only while the panel lets go of the terminal.
      const mayPrompt = !lastError || lastError instanceof LoginError;
      if (lastError && mayPrompt) await outputs.live?.terminal.release();
      return connectOverSsh(route, ["--name", name], mayPrompt);
    },
    onChange() {
      if (!viewer.glass) return;
      if (!outputs.isLive && viewer.trouble && !reported) report(`${viewer.trouble.message}; reconnecting`);
      reported = viewer.trouble;
      outputs.show({ glass: () => viewer.glass!, status: () => statusOf(viewer, where) });
      if (!viewer.trouble) outputs.live?.terminal.take();
      outputs.changed();
      keepHeapSmall();
    },
  });
  await Promise.race([viewer.run(), lifetime.ended]);
  if (!viewer.glass && !lifetime.signal.aborted) throw new VfdError("the display ended before it showed anything");
}
