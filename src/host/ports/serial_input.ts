// A serial device as an input, such as a board that prints a log.
import fs from "node:fs";
import { isatty } from "node:tty";
import { cleanup } from "../cleanup.ts";
import { attempt } from "../system_errors.ts";
import { libc, readDescriptor } from "../libc.ts";
import { Modes } from "../modes.ts";
import { SYSTEM } from "../system.ts";

export function isOwnTerminal(path: string): boolean {
  const { rdev } = Deno.statSync(path);
  return rdev === attempt(() => Deno.statSync("/dev/tty").rdev) ||
    [0, 1, 2].some((descriptor) => isatty(descriptor) && attempt(() => fs.fstatSync(descriptor).rdev) === rdev);
}

/**
 * The device's bytes as they come, with nothing echoed back, at whatever speed it is set to. Its settings are put back
 * afterwards. Nothing if it is not a serial device.
 */
export function readSerialDevice(path: string): AsyncGenerator<Uint8Array> | undefined {
  const c = libc();
  if (!c || isOwnTerminal(path)) return undefined;
  const descriptor = fs.openSync(path, fs.constants.O_RDONLY | SYSTEM.O_NOCTTY | SYSTEM.O_NONBLOCK);
  const original = new Modes(c, descriptor);
  if (!original.exist) return void fs.closeSync(descriptor);
  const opened = new DisposableStack();
  opened.defer(() => fs.closeSync(descriptor));
  opened.defer(() => original.apply());
  cleanup.defer(() => opened.dispose());
  new Modes(c, descriptor).raw().with("control", SYSTEM.CLOCAL | SYSTEM.CREAD).apply();
  return (async function* () {
    using _ = opened;
    yield* readDescriptor(c, descriptor);
  })();
}
