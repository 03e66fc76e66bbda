import { attempt } from "../system_errors.ts";
import { namesIn } from "../files/files.ts";

export interface PortEntry {
  /** The name to use: one that survives replugging, where there is one. */
  readonly path: string;
  readonly device: string;
}

const SERIAL_NAME = /^(tty(USB|ACM|AMA|S|SC|THS|mxc|O)\d+|cu\..+)$/;

/** The serial ports that are there. `root` stands for `/`. */
export function listPorts(root = ""): PortEntry[] {
  const ports = new Map<string, string>();
  for (const folder of [`${root}/dev/serial/by-id`, `${root}/dev/serial/by-path`]) {
    for (const name of namesIn(folder)) {
      const device = attempt(() => Deno.realPathSync(`${folder}/${name}`));
      if (device && !ports.has(device)) ports.set(device, `${folder}/${name}`);
    }
  }
  for (const name of namesIn(`${root}/dev`).filter((name) => SERIAL_NAME.test(name))) {
    // Linux makes ttyS devices for UARTs that a PC might have. Type 0 means that it has not.
    const isAbsent = attempt(() => Deno.readTextFileSync(`${root}/sys/class/tty/${name}/type`).trim()) === "0";
    const device = `${root}/dev/${name}`;
    if (!isAbsent && !ports.has(device)) ports.set(device, device);
  }
  return [...ports].map(([device, path]) => ({ path, device }));
}
