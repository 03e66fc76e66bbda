import { chosenModel } from "../src/app/session/model_choice.ts";
import { openStdin } from "../src/app/session/piped_input.ts";
import { Session } from "../src/app/session/session.ts";
import { UsageError } from "../src/errors.ts";
import { checkReadable, readFileChunks, STDIN_PATH } from "../src/host/files/files.ts";
import type { Lifetime } from "../src/host/lifetime.ts";
import { checkUnix } from "../src/host/system.ts";
import { WAITING_DELAYS } from "../src/limits.ts";
import { WireDecoder } from "../src/wires/decoder.ts";
import { i2cSettings } from "../src/wires/port_settings.ts";
import { chooseWire } from "../src/wires/registry.ts";
import { displayCommand, examples } from "./options.ts";

const HOW_TO_BEGIN = ["Nothing is piped in, so each line that you type goes to the module as bytes."];
/** Explaining or recording makes many bytes of each, so they take the input in smaller parts. */
const EXPLAINED_BYTES = 4096;
/** A port takes it in parts that last this long, which is how far the terminal can be ahead of the module. */
const PORT_PART_MS = 50;

async function openInput({ outputs }: Session, file?: string, pty?: string): Promise<AsyncIterable<Uint8Array>> {
  if (file !== undefined) return readFileChunks(file);
  if (pty === undefined) return openStdin(outputs, { advice: HOW_TO_BEGIN });
  return (await import("../src/host/ports/virtual_port.ts")).openVirtualPort(pty, outputs.lifetime.signal);
}

export function rawCommand(lifetime: Lifetime) {
  return displayCommand("raw")
    .description("Interpret bytes as they would arrive on a serial line.")
    .argument("[file]", "a file of bytes; - or none is standard input")
    .optionsGroup("Input:")
    .option("--pty <path>", "offer a virtual serial port here instead")
    .addHelpText(
      "after",
      examples(
        [String.raw`printf '\014Hello\r\nworld' | vfd raw -m cd5220`, "control codes for a till display"],
        ["vfd raw -m cu16029 --wire picanlcd --explain capture.bin", "see what a driver sent"],
        ["vfd raw -m cu16029 --pty /tmp/lcd", "be the display of LCDd or any other program"],
      ),
    )
    .action(async (path, options) => {
      const file = path === "-" ? undefined : path;
      if (path !== undefined && options.pty !== undefined) {
        throw new UsageError("give either a file or --pty, not both");
      }
      if (options.pty !== undefined) checkUnix("--pty");
      if (file !== undefined) checkReadable(file);
      const model = chosenModel(options);
      const wire = options.i2c === undefined
        ? chooseWire(model, options.wire, "decode")
        : i2cSettings(model, options).wire;
      const session = await Session.open(options, { model, inputs: [file ?? STDIN_PATH], isTap: true }, lifetime);
      const { display, layers: { main } } = session;
      const decoder = new WireDecoder(wire, display, main.bus);
      const portBytes = session.settings ? Math.ceil(PORT_PART_MS / session.settings.byteMs) : Infinity;
      // Each byte may be a command that holds up the rest.
      const delayingBytes = model.controller.delaysUntil ? WAITING_DELAYS : Infinity;
      const partBytes = Math.min(
        portBytes,
        delayingBytes,
        options.explain || options.record ? EXPLAINED_BYTES : Infinity,
      );

      await session.run(async () => {
        // The backpack has done the same to the real module. So it comes before the tap starts.
        if (wire.startsInitialised) main.initialise();
        session.link?.startTap(decoder);
        for await (const chunk of await openInput(session, file, options.pty)) {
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
    });
}
