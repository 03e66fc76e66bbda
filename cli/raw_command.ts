import { UsageError } from "../src/errors.ts";
import type { Lifetime } from "../src/host/lifetime.ts";
import { examples } from "./help.ts";
import { displayCommand } from "./display_flags.ts";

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
      if (path !== undefined && options.pty !== undefined) {
        throw new UsageError("give either a file or --pty, not both");
      }
      await (await import("../src/app/raw/raw.ts")).interpret(path === "-" ? undefined : path, options, lifetime);
    });
}
