// `vfd raw`: bytes as they would arrive on a wire.
import type { SerialLink } from "../../wires/serial_link.ts";
import { readAtItsBaud } from "./baud.ts";
import { chosenModel } from "../session/model_choice.ts";
import type { SessionOptions } from "../session/options.ts";
import { openStdin } from "../session/piped_input.ts";
import { Session } from "../session/session.ts";
import { checkReadable, readFileChunks, STDIN_PATH } from "../../host/files/files.ts";
import type { Lifetime } from "../../host/lifetime.ts";
import { checkUnix } from "../../host/system.ts";
import { WAITING_DELAYS } from "../../limits.ts";
import { WireDecoder } from "../../wires/decoder.ts";
import { i2cSettings } from "../../wires/port_settings.ts";
import { chooseWire } from "../../wires/wire_registry.ts";

const HOW_TO_BEGIN = ["Nothing is piped in, so each line that you type goes to the module as bytes."];
/** Explaining or recording makes many bytes of each, so they take the input in smaller parts. */
const EXPLAINED_BYTES = 4096;
/**
 * A port takes it in parts that last this long, which is how far the terminal can be ahead of the module. More bytes
 * than these could not be worked out within one of its pauses.
 */
const PORT_PART = { ms: 50, bytes: 100 };

function partBytesOf(link: SerialLink | undefined): number {
  return link ? Math.min(PORT_PART.bytes, Math.ceil(PORT_PART.ms / link.settings.byteMs)) : Infinity;
}

async function openInput(session: Session, file?: string, pty?: string): Promise<AsyncIterable<Uint8Array>> {
  const { link, options, outputs } = session;
  if (file !== undefined) return readFileChunks(file);
  if (pty === undefined) return openStdin(outputs, { advice: HOW_TO_BEGIN });
  const port = await session.openVirtualPort(pty);
  return link && options.serial !== undefined ? readAtItsBaud(port, link, session) : port.read();
}

export async function interpret(
  file: string | undefined,
  options: SessionOptions & { pty?: string },
  lifetime: Lifetime,
): Promise<void> {
  if (options.pty !== undefined) checkUnix("--pty");
  if (file !== undefined) checkReadable(file);
  const model = chosenModel(options);
  const wire = options.i2c === undefined ? chooseWire(model, options.wire, "decode") : i2cSettings(model, options).wire;
  const session = await Session.open(options, { model, inputs: [file ?? STDIN_PATH], isTap: true }, lifetime);
  const { display, layers: { main } } = session;
  const decoder = new WireDecoder(wire, display, main.bus);
  // Each byte may be a command that holds up the rest.
  const delayingBytes = model.controller.delaysUntil ? WAITING_DELAYS : Infinity;
  const mostBytes = Math.min(delayingBytes, options.explain || options.record ? EXPLAINED_BYTES : Infinity);

  await session.run(async () => {
    // The backpack has done the same to the real module. So it comes before the tap starts.
    if (wire.startsInitialised) main.initialise();
    session.link?.startTap(decoder);
    for await (const chunk of await openInput(session, file, options.pty)) {
      const partBytes = Math.min(mostBytes, partBytesOf(session.link));
      for (let at = 0; at < chunk.length; at += partBytes) {
        if (lifetime.signal.aborted) return;
        const bytes = chunk.subarray(at, at + partBytes);
        if (session.link) await session.link.forward(bytes);
        else decoder.push(bytes);
        await display.ready();
        await session.caughtUp();
      }
    }
    decoder.end();
  }, { waitsForStdin: (file ?? options.pty) === undefined });
}
