// The options of the commands that show a glass.
import { Command, InvalidArgumentError, Option } from "@commander-js/extra-typings";
import type { SessionOptions } from "../src/app/session/options.ts";
import { PRINT_FORMS } from "../src/app/session/printing.ts";
import { UsageError } from "../src/errors.ts";
import { report } from "../src/host/streams.ts";
import { COLOR_CHOICES } from "../src/host/terminal/look.ts";
import { LONG_MODES } from "../src/logs/rows/layout.ts";
import { findModel, MODEL_IDS } from "../src/models/registry.ts";
import { STYLE_CHOICES } from "../src/render/styles.ts";
import { THEMES } from "../src/render/themes.ts";
import { PARITIES } from "../src/wires/port_settings.ts";
import { isBackpackAddress } from "../src/wires/pcf8574.ts";
import { WIRES } from "../src/wires/wire_registry.ts";
import {
  collect,
  count,
  dimOption,
  duration,
  durationOrNever,
  nameOption,
  oneOf,
  period,
  withFilterOptions,
} from "./shared_flags.ts";

function rows(text: string): [number, number] {
  const [first, last = first] = /^\d+(-\d+)?$/.test(text) ? text.split("-").map(Number) : [0];
  if (first < 1 || last < first) throw new InvalidArgumentError("Give a row or a range, from 1, such as 2 or 2-4.");
  return [first, last];
}

function address(text: string): number {
  const number = /^(0x)?[\da-f]{2}$/i.test(text) ? parseInt(text, 16) : NaN;
  if (!isBackpackAddress(number)) throw new InvalidArgumentError("Give it in hex: 20 to 27, or 38 to 3F.");
  return number;
}

/** A command that shows a glass. */
export function viewCommand(name: string) {
  return new Command(name)
    .optionsGroup("Picture:")
    .addOption(
      // A variable that is set to nothing counts as not set.
      oneOf("--style <style>", "how dots are drawn", STYLE_CHOICES, (text) => text === "" ? "auto" : undefined)
        .default("auto" as const).env("VFD_STYLE"),
    )
    .addOption(oneOf("--theme <theme>", "the colour of the glow", THEMES).default("green" as const))
    .addOption(oneOf("--color <when>", "whether to use colour, or how much", COLOR_CHOICES).default("auto" as const))
    .addOption(oneOf("--print <form>", "draw nothing live; print the last glass", PRINT_FORMS))
    .option("--save <file>", "write a .png, .gif or .cast; may be repeated", collect)
    .option("--width <pixels>", "the width of a saved PNG or GIF", count)
    .option("--no-keys", "leave the keyboard to another program, such as a game earlier in the pipeline");
}

/** A command that has a display of its own. */
export function displayCommand(name: string) {
  const model = new Option(
    "-m, --model <model>",
    `the module, or its part number (default: $VFD_MODEL or ${MODEL_IDS[0]})`,
  );
  const command = viewCommand(name)
    .optionsGroup("Module:")
    .addOption(model.choices(MODEL_IDS).argParser(findModel))
    .addOption(dimOption())
    .option("--goodbye <text>", "leave this on the glass at the end; '' blanks it")
    .option("--record <file>", "write the cycles and their timing as a script")
    .option("--explain", "print each cycle with its meaning")
    .option("--strict", "exit 1 if the module was misused; stop a piped script at its first bad statement")
    .optionsGroup("Real module:")
    .option("--serial <path>", "drive a real module on this port too")
    .addOption(
      new Option("--i2c <device>", "drive one through a PCF8574 backpack on this bus").conflicts([
        "serial",
        "baud",
        "parity",
      ]),
    )
    .option("--address <hex>", "the backpack's address (default: 27)", address)
    .addOption(
      oneOf("--wire <wire>", "how cycles travel as bytes (default: the model's)", WIRES.map(({ name }) => name)),
    )
    .option("--baud <rate>", "the port's speed (default: the wire's, or what the program on --pty sets)", count)
    .addOption(oneOf("--parity <parity>", "the port's parity, which a program on --pty cannot set", PARITIES))
    .option("--wait-for-port", "if the port is missing at the start, go on and wait for it")
    .option("--boot-wait <duration>", "time for a board to start (default: 2s on USB or bridge)", duration)
    .option("--refresh <duration>", "repaint this often, to heal noise", durationOrNever)
    .option(
      "--idle-off <duration>",
      "blank a picture that stays this long, or never (default: 4h with a port)",
      durationOrNever,
    )
    .optionsGroup("Sharing:")
    .option("--share", "let vfd mirror and vfd send attach")
    .addOption(nameOption())
    .option("--turn <duration>", "how long each page of vfd send --page is shown (default: 5s)", period)
    .option("--state <file>", "keep pages, alerts, errors and the dimmer here, across a restart");
  return command.hook("preAction", () => {
    const options = command.opts();
    const needPort = {
      "--baud": options.baud,
      "--parity": options.parity,
      "--refresh": options.refresh,
      "--boot-wait": options.bootWait,
      "--wait-for-port": options.waitForPort,
    };
    const [stray] = Object.entries(needPort).find(([, value]) => value !== undefined) ?? [];
    if (stray && (options.serial ?? options.i2c) === undefined) {
      throw new UsageError(`${stray} needs a port`, "Add --serial PATH.");
    }
    const isShared = options.share || name === "serve";
    if (options.state !== undefined && !isShared) {
      throw new UsageError("--state needs a shared display", "Add --share.");
    }
    if (options.state === "") throw new UsageError("--state needs the name of a file");
    for (const option of ["name", "turn"] as const) {
      const isIgnored = command.getOptionValueSource(option) === "cli" && !isShared;
      if (isIgnored) report(`warning: --${option} does nothing without --share`);
    }
    if (options.address !== undefined && options.i2c === undefined) {
      throw new UsageError("--address needs a bus", "Add --i2c DEVICE.");
    }
  });
}

type DisplayFlag = keyof ReturnType<ReturnType<typeof displayCommand>["opts"]>;
type OptionOfEveryDisplay = Exclude<keyof SessionOptions, "rows" | "tee" | "timing">;
/** This compiles only if each of these flags is an option of a session, and each such option a flag. */
type NoneLeft<_Name extends never> = unknown;
type _FlagsMatch = NoneLeft<Exclude<DisplayFlag, OptionOfEveryDisplay> | Exclude<OptionOfEveryDisplay, DisplayFlag>>;

/** A command that shows log lines. */
export function logCommand(name: string) {
  const command = displayCommand(name)
    .optionsGroup("Lines:")
    .addOption(oneOf("--long <mode>", "for a long line", LONG_MODES))
    .option("--rows <rows>", "keep the log to a row or a range, such as 2-4, and leave the rest to scripts", rows)
    .option("--full", "show lines as they are, with time, host and indentation, as cowsay and figlet need")
    .option("--count", "give a repeated line one row, which ends in how often it came")
    .option("--age", "end a row in how old it is, from a minute on");
  return withFilterOptions(command)
    .option("--error <pattern>", "take lines that match for errors; may be repeated", collect)
    .option(
      "--hold <duration>",
      "how long an error stays (default: one pass on the glass, and 1h as a problem)",
      duration,
    )
    .option("--console", "start in the full-screen view");
}
