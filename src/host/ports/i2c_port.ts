// Opens a PCF8574 backpack through Linux's i2c-dev.
import { orFailAfter } from "../../clock.ts";
import { hex } from "../../bus.ts";
import { VfdError } from "../../errors.ts";
import { STALL_MS } from "../../limits.ts";
import type { Port } from "../../wires/serial_link.ts";
import { RESTING_PINS } from "../../wires/pcf8574.ts";
import { realClock } from "../real_clock.ts";
import { errno, ioctlWithNumber, libc, openDevice } from "../libc.ts";
import { SYSTEM } from "../system.ts";

const I2C_SLAVE = 0x0703;
const ERRNO = { EPERM: 1, ENOENT: 2, EACCES: 13, EBUSY: 16, ENODEV: 19, EOPNOTSUPP: 95, ETIMEDOUT: 110 };
const STUCK: [string, string] = ["the bus is stuck", "Check SDA and SCL for a short, and for their pull-up resistors."];

/** The calls that a bus takes. Each gives a negative error number if it fails, as the kernel's own do. */
export interface SystemCalls {
  open(path: string): number;
  ioctl(descriptor: number, request: number, argument: number): number;
  /** It lasts as long as the bus takes, which is for ever if a chip holds the clock line. */
  write(descriptor: number, bytes: Uint8Array<ArrayBuffer>): Promise<number>;
  close(descriptor: number): void;
}

/**
 * A write in the background cannot tell why it failed. With `explains`, a first one that fails is repeated in the
 * foreground, which takes up to the adapter's timeout.
 */
function kernel(explains: boolean): SystemCalls {
  const c = libc();
  if (!c || !SYSTEM.hasSysfs) throw new VfdError("--i2c works only on Linux", "Use a serial backpack, with --serial.");
  const checked = (result: number | bigint) => result < 0 ? -errno() : Number(result);
  return {
    open: (path) => checked(openDevice(c, path)),
    ioctl: (descriptor, request, argument) => checked(ioctlWithNumber(c, descriptor, request, argument)),
    async write(descriptor, bytes) {
      const isRepeatable = explains;
      explains = false;
      const written = Number(await c.writeInBackground(descriptor, bytes, BigInt(bytes.length)));
      return written < 0 && isRepeatable ? checked(c.write(descriptor, bytes, BigInt(bytes.length))) : written;
    },
    close: (descriptor) => void c.close(descriptor),
  };
}

const NAME_A_BUS = "Name a bus such as /dev/i2c-1; i2cdetect -l lists them.";

function whyNotOpen(error: number): [string, string] {
  if (error === ERRNO.EACCES || error === ERRNO.EPERM) {
    return ["permission denied", 'Add yourself to the "i2c" group and log in again.'];
  }
  if (error !== ERRNO.ENOENT && error !== ERRNO.ENODEV) return ["it is not an I2C bus", NAME_A_BUS];
  return [
    "there is no such bus",
    "Switch I2C on (on a Raspberry Pi, in raspi-config), and load the driver: modprobe i2c-dev",
  ];
}

function whyNotWritten(error: number, address: number): [string, string] {
  if (error === ERRNO.ETIMEDOUT) return STUCK;
  if (error === ERRNO.EOPNOTSUPP) {
    return [
      "its adapter cannot do plain I2C writes",
      "An SMBus controller cannot. i2cdetect -l lists the other buses.",
    ];
  }
  return [
    `no chip answers at address ${hex(address)}`,
    `Check the wiring and the 5 V supply. Backpacks come as 27 or 3F: try --address ${address === 0x3f ? "27" : "3F"}.`,
  ];
}

export interface I2cOptions {
  readonly address: number;
  readonly bootMs: number;
  /** Set if nobody will hear why it fails. */
  readonly isRetry?: boolean;
  readonly calls?: SystemCalls;
}

export async function openI2c(path: string, options: I2cOptions): Promise<Port> {
  const { address, bootMs, isRetry, calls = kernel(!isRetry) } = options;
  const descriptor = calls.open(path);
  const opened = new DisposableStack();
  if (descriptor >= 0) opened.defer(() => calls.close(descriptor));
  const close = () => opened.dispose();
  const refuse = (cause: string, hint: string) => {
    close();
    return new VfdError(`cannot open ${path}: ${cause}`, hint);
  };
  if (descriptor < 0) throw refuse(...whyNotOpen(-descriptor));
  const chosen = calls.ioctl(descriptor, I2C_SLAVE, address);
  if (chosen === -ERRNO.EBUSY) {
    throw refuse(
      `a driver of the kernel has address ${hex(address)}`,
      "Unload that driver, or give the backpack another address.",
    );
  }
  if (chosen < 0) throw refuse("it is not an I2C bus", NAME_A_BUS);

  // One byte a write: an old datasheet says that the chip ignores any later ones.
  const pins = Uint8Array.of(RESTING_PINS);
  // Only a write shows whether a chip is there. Setting the pins as they are changes nothing.
  const setPins = () => calls.write(descriptor, pins);
  const written = await orFailAfter(realClock, STALL_MS, setPins(), () => refuse(...STUCK));
  if (written !== 1) throw refuse(...whyNotWritten(-written, address));
  const write = async (bytes: Uint8Array) => {
    for (const byte of bytes) {
      if (opened.disposed) return;
      pins[0] = byte;
      if (await setPins() !== 1) throw new VfdError(`the chip on ${path} stopped answering`);
    }
  };
  return { bootMs, write, probe: () => write(pins), close };
}
