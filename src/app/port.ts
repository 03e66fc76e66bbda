// A real module beside the display.
import type { Display } from "../display.ts";
import { VfdError } from "../errors.ts";
import { cleanup } from "../host/cleanup.ts";
import { STALL_MS } from "../limits.ts";
import type { LineSettings } from "../wires/line_settings.ts";
import { isOutOfReach, SerialLink } from "../wires/link.ts";
import { USUAL_ADDRESS } from "../wires/pcf8574.ts";
import type { Outputs } from "./outputs.ts";
import type { SessionOptions } from "./session_options.ts";

interface PortSetting {
  readonly line: LineSettings;
  readonly outputs: Outputs;
  readonly isTap?: boolean;
  onChange(): void;
}

export async function attachPort(display: Display, options: SessionOptions, setting: PortSetting): Promise<SerialLink> {
  const { serial, i2c, address = USUAL_ADDRESS, bootWait } = options;
  const { line, outputs: { isLive, messages, lifetime } } = setting;
  const path = (serial ?? i2c)!;
  let wasDown = false;
  const trouble = (): string =>
    `${path} ${
      link.state === "stalled" ? `has taken no bytes for ${STALL_MS / 1000} s, and counts as` : "is"
    } unplugged`;
  const link = new SerialLink(display, {
    line,
    refreshMs: options.refresh,
    isTap: setting.isTap,
    open: async () =>
      i2c === undefined
        ? (await import("../host/ports/serial_port.ts")).openPort(path, line, bootWait)
        : (await import("../host/ports/i2c_port.ts")).openI2c(path, { address, bootMs: bootWait }),
    onState(state) {
      // A live screen has this on its status line.
      if (!isLive && isOutOfReach(state)) messages.note(`${trouble()}; waiting for it`);
      if (!isLive && state === "up" && wasDown) messages.note(`${path} is back`);
      wasDown ||= isOutOfReach(state);
      setting.onChange();
    },
  });
  display.attach(link);
  cleanup.defer(() => link.closeNow());
  cleanup.defer(async () => {
    await link.close();
    if (lifetime.state !== "complete" || !isOutOfReach(link.state)) return;
    lifetime.failAtExit(new VfdError(`${trouble()}, so the module does not show the last picture`));
  });
  await link.connect();
  return link;
}
