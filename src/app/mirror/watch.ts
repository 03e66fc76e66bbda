// Watching a shared display: on this machine, or through ssh.
import { eachOnce, VfdError } from "../../errors.ts";
import { realClock } from "../../host/real_clock.ts";
import type { Lifetime } from "../../host/lifetime.ts";
import { keepHeapSmall } from "../../host/memory.ts";
import { report } from "../../host/streams.ts";
import { INK } from "../../render/blocks/inks.ts";
import { LoginError, Viewer } from "../../sharing/client/viewer.ts";
import type { Summary } from "../../sharing/messages.ts";
import { layerStatus, portStatus, PRIORITY, programStatus, type StatusItem } from "../../ui/status_line.ts";
import { type OutputOptions, Outputs } from "../session/outputs.ts";
import { type Address, connector, describeAddress, noConsoleError } from "./address.ts";

function statusOf({ glass, port, trouble, hasConsole }: Viewer, address: Address, summary?: Summary): StatusItem[] {
  const items: StatusItem[] = [
    { text: glass!.model, priority: PRIORITY.model },
    { text: describeAddress(address), priority: PRIORITY.name },
  ];
  if (trouble) {
    return [...items, { text: "stale", ink: INK.error }, {
      text: `reconnecting: ${trouble.message}`,
      ink: INK.warning,
    }];
  }
  items.push({ text: "link up", priority: PRIORITY.allWell });
  if (port) items.push(portStatus(port));
  if (hasConsole && summary) items.push(...programStatus(summary.program), ...layerStatus(summary.layer, summary.dim));
  return items;
}

interface WatchOptions extends OutputOptions {
  readonly once?: boolean;
  readonly console?: boolean;
}

export async function watch(address: Address, options: WatchOptions, lifetime: Lifetime): Promise<void> {
  const outputs = await Outputs.open(options, lifetime);
  const { messages } = outputs;
  const sayOnce = eachOnce(messages.say);
  const connect = connector(address, messages.say);
  const consoleCode = outputs.isLive && !options.once ? await import("./mirrored_log.ts") : undefined;
  const redraw = () => outputs.live?.update();
  const log = consoleCode && new consoleCode.MirroredLog(realClock, () => viewer.glass!, redraw);
  const logConsole = log && new consoleCode.LogConsole(log, realClock, redraw);
  if (options.console) logConsole?.open();
  let reported: VfdError | undefined;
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
    onNoConsole: () => log && sayOnce(noConsoleError(address, "the console").message),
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
