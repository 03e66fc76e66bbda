// A real module beside the display.
import type { Display } from "../../display.ts";
import { eachOnce, VfdError } from "../../errors.ts";
import { cleanup } from "../../host/cleanup.ts";
import { statOf } from "../../host/files/files.ts";
import { STALL_MS } from "../../limits.ts";
import { i2cBootMs, type PortSettings } from "../../wires/port_settings.ts";
import { isOutOfReach, type Port, SerialLink } from "../../wires/serial_link.ts";
import { USUAL_ADDRESS } from "../../wires/pcf8574.ts";
import type { Outputs } from "./outputs.ts";
import type { SessionOptions } from "./options.ts";

const LASTING_NAME = "(a USB adapter may come back under another name; its link in /dev/serial/by-id stays the same)";

interface PortSetting {
  readonly settings: PortSettings;
  readonly outputs: Outputs;
  readonly isTap?: boolean;
  onChange(): void;
  /** Hears what the module sends. */
  onBytes(bytes: Uint8Array): void;
}

export async function attachPort(display: Display, options: SessionOptions, setting: PortSetting): Promise<SerialLink> {
  const { serial, i2c, address = USUAL_ADDRESS, bootWait } = options;
  const { settings, outputs: { isLive, messages, lifetime } } = setting;
  const path = (serial ?? i2c)!;
  let wasDown = false;
  const trouble = (): string =>
    `${path} ${
      link.state === "stalled" ? `has taken no bytes for ${STALL_MS / 1000} s, and counts as` : "is"
    } unplugged`;
  const mayBeRenamed = i2c === undefined && !path.startsWith("/dev/serial/");
  const advice = () => link.state === "down" && mayBeRenamed ? ` ${LASTING_NAME}` : "";
  const open = async (): Promise<Port> => {
    if (i2c === undefined) {
      const { openPort } = await import("../../host/ports/serial_port.ts");
      return openPort(path, link.settings, { bootMs: bootWait, onBytes: setting.onBytes });
    }
    const { openI2c } = await import("../../host/ports/i2c_port.ts");
    return openI2c(path, { address, bootMs: bootWait ?? i2cBootMs(display.model), isRetry: wasDown });
  };
  // Otherwise a port that has come but cannot be opened would seem to be missing for ever.
  const sayOnce = eachOnce(messages.say);
  const tellRefusal = (error: VfdError): never => {
    if (options.waitForPort && wasDown && statOf(path)) sayOnce(`warning: ${error.message}`, error.hint);
    throw error;
  };
  const link: SerialLink = new SerialLink(display, {
    settings,
    refreshMs: options.refresh,
    isTap: setting.isTap,
    open: () => open().catch(tellRefusal),
    onState(state) {
      // A live screen has this on its status line.
      if (!isLive && isOutOfReach(state)) messages.note(`${trouble()}; waiting for it${advice()}`);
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
  if (options.waitForPort && !statOf(path)) link.awaitPort();
  else await link.connect();
  return link;
}
