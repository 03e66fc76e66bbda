// Sends a line, a log or a script to a shared display.
import { UsageError, VfdError } from "../../errors.ts";
import { statOf } from "../../host/files/files.ts";
import { resolve } from "../../host/files/paths.ts";
import { localClient } from "../../host/sockets/sockets.ts";
import { readStdin } from "../../host/streams.ts";
import type { Level } from "../../logs/records/levels.ts";
import { lookUpModel } from "../../models/registry.ts";
import type { DisplayClient } from "../../sharing/client/client.ts";
import { WIRES } from "../../wires/registry.ts";
import {
  checkWhole,
  type Script,
  scriptFromFile,
  scriptFromLines,
  scriptFromStdin,
  statementsOf,
  targetFor,
} from "../script/script_files.ts";

function scriptFrom(words: string[]): Script {
  if (words.length === 0 || words.join() === "-") return scriptFromStdin();
  const isPath = words.length === 1 && (statOf(words[0]) !== undefined || /^\S*[./]\S*$/.test(words[0]));
  return isPath ? scriptFromFile(words[0]) : scriptFromLines([words.join(" ")], "argument");
}

interface SendOptions {
  readonly name: string;
  readonly level?: Level;
  readonly script?: boolean;
  readonly execute?: string[];
  readonly keep?: boolean;
  readonly strict?: boolean;
  readonly page?: string;
  readonly alert?: boolean;
  readonly for?: number;
  readonly follow?: boolean;
  readonly dim?: number;
  readonly dismiss?: boolean;
}

/** The requests that take no input, of those that the options ask for. */
function commandsOf(client: DisplayClient, { dim, for: forMs, dismiss }: SendOptions): (() => Promise<void>)[] {
  return [
    dim !== undefined && (() => client.send("dim", { percent: dim, forMs })),
    dismiss && (() => client.send("dismiss", undefined)),
  ].filter((command) => typeof command === "function");
}

async function sendScript(client: DisplayClient, script: Script, options: SendOptions): Promise<void> {
  const { page, alert, for: forMs, keep: keeps, strict } = options;
  const skips = !script.isWhole && !strict;
  const request = { page, alert, forMs, name: script.name, folder: resolve(script.folder), keeps, skips };
  if (script.isWhole) {
    const isOffMainPage = page !== undefined || alert;
    const { fields, glyphs } = keeps || isOffMainPage ? await client.ask("names", { page, alert }) : {};
    const [id, wire] = await client.ask("describe", undefined);
    const model = lookUpModel(id);
    if (!model) throw new VfdError("the display is a model that this vfd does not know", "Update this vfd.");
    const display = { model, wire: WIRES.find((candidate) => candidate.name === wire), fields, isOffMainPage };
    await checkWhole(statementsOf(script, { glyphs }), targetFor(script, display, { isSent: true }));
  }
  await client.send("script", request, script.bytes());
}

export async function send(words: string[], options: SendOptions): Promise<void> {
  const { execute, page, alert, follow: follows, for: forMs } = options;
  const client = localClient(options.name);
  const commands = commandsOf(client, options);
  if (commands.length > 0 && words.length > 0) {
    throw new UsageError("--dim and --dismiss take no text", "Send that by itself.");
  }
  for (const command of commands) await command();
  if (commands.length > 0) return;
  const request = { page, alert, forMs, follows };
  if (forMs === 0) return client.send("text", request);
  if (execute) return sendScript(client, scriptFromLines(execute, "-e"), options);
  if (options.script || options.keep) return sendScript(client, scriptFrom(words), options);
  const text = words.length > 0 ? [new TextEncoder().encode(`${words.join(" ")}\n`)] : readStdin();
  await (page !== undefined || alert
    ? client.send("text", request, text)
    : client.send("lines", { level: options.level }, text));
}
