import { ioctlWithNumber, libc, readDescriptor } from "../../src/host/libc.ts";
import { openPty } from "../../src/host/ports/virtual_port.ts";
import { WireDecoder } from "../../src/wires/decoder.ts";
import { chooseWire } from "../../src/wires/wire_registry.ts";
import { newDisplay } from "./modules.ts";
import { exists } from "./process.ts";

const TCXONC = 0x540a;

/** Stops or restarts a pty's output, as flow control does. */
export const setFlow = (slave, flows) => ioctlWithNumber(libc(), slave, TCXONC, Number(flows));

/** A real pty, linked at a path, that hands what it receives to a callback. Leaving its scope unplugs it. */
export function plugIn(path, onBytes) {
  const c = libc();
  const { master, slave, device } = openPty(c);
  Deno.symlinkSync(device, path);
  const stop = new AbortController();
  const reading = (async () => {
    for await (const bytes of readDescriptor(c, master, stop.signal)) await onBytes(bytes.slice());
  })();
  return {
    path,
    master,
    slave,
    send: (bytes) => c.write(master, bytes, BigInt(bytes.length)),
    async [Symbol.asyncDispose]() {
      if (stop.signal.aborted) return;
      stop.abort();
      await reading;
      c.close(master);
      c.close(slave);
      if (exists(path)) Deno.removeSync(path);
    },
  };
}

/** A module at the far end of a pty. `leftIn` are bytes that it received before it was plugged in. */
export function plugInModule(path, model, wireName?, leftIn = new Uint8Array(0)) {
  const display = newDisplay(model);
  const wire = chooseWire(display.model, wireName, "drive");
  const decoder = new WireDecoder(wire, display);
  const received = [];
  decoder.push(leftIn);
  const pty = plugIn(path, (bytes) => {
    received.push(...bytes);
    decoder.push(bytes);
  });
  return Object.assign(pty, { received, glass: () => display.glass() });
}
