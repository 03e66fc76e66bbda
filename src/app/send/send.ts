// Sends a line, a log or a script to a shared display.
import { UsageError, VfdError } from "../../errors.ts";
import { statOf } from "../../host/files/files.ts";
import { resolve } from "../../host/files/paths.ts";
import { localClient } from "../../host/sockets/sockets.ts";
import { readStdin } from "../../host/streams.ts";
import type { Level } from "../../logs/records/levels.ts";
import { lookUpModel } from "../../models/registry.ts";
import { checkWhole } from "../../script/checker.ts";
import type { DisplayClient } from "../../sharing/client/client.ts";
import { WIRES } from "../../wires/wire_registry.ts";
import {
  type Script,
  scriptFromFile,
  scriptFromLines,
  scriptFromStdin,
  statementsOf,
  targetFor,
} from "../script/script_files.ts";

function scriptFrom(words: string[], encoding?: string): Script {
  if (words.length === 0 || words.join() === "-") return { ...scriptFromStdin(), encoding };
  const isPath = words.length === 1 && (statOf(words[0]) !== undefined || /^\S*[./]\S*$/.test(words[0]));
  return isPath ? { ...scriptFromFile(words[0]), encoding } : scriptFromLines([words.join(" ")], "argument");
}

interface SendOptions {
  readonly name: string;
  readonly level?: Level;
  readonly encoding?: string;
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
  readonly all?: boolean;
  readonly job?: string;
}

async function sendScript(client: DisplayClient, script: Script, options: SendOptions): Promise<void> {
  const { encoding } = script;
  const { page, alert, for: forMs, keep: keeps, strict } = options;
  const skips = !script.isWhole && !strict;
  const request = { page, alert, forMs, name: script.name, folder: resolve(script.folder), keeps, skips, encoding };
  if (script.isWhole) {
    const isOffMainPage = page !== undefined || alert;
    const { model: id, wire, ...names } = await client.ask("describe", { page, alert });
    const { fields, glyphs } = keeps || isOffMainPage ? names : {};
    const model = lookUpModel(id);
    if (!model) throw new VfdError("the display is a model that this vfd does not know", "Update this vfd.");
    const display = { model, wire: WIRES.find((candidate) => candidate.name === wire), fields, isOffMainPage };
    await checkWhole(statementsOf(script, { glyphs }), targetFor(script, display, { isSent: true }));
  }
  await client.send("script", request, script.bytes());
}

export async function send(words: string[], options: SendOptions): Promise<void> {
  const { execute, page, alert, follow: follows, for: forMs, dim, dismiss, all, job } = options;
  const client = localClient(options.name);
  const takesNoText = dim !== undefined || dismiss || job !== undefined;
  if (takesNoText && words.length > 0) {
    throw new UsageError("--dim, --dismiss and --job take no text", "Send that by itself.");
  }
  if (dim !== undefined) await client.send("dim", { percent: dim, forMs });
  if (dismiss) await client.send("dismiss", { all, job });
  else if (job !== undefined) await client.send("forget", { job });
  if (takesNoText) return;
  // Arguments are text already.
  const encoding = words.length > 0 ? undefined : options.encoding;
  const request = { page, alert, forMs, follows, encoding };
  if (forMs === 0) return client.send("text", request);
  if (execute) return sendScript(client, scriptFromLines(execute, "-e"), options);
  if (options.script || options.keep) return sendScript(client, scriptFrom(words, options.encoding), options);
  const text = words.length > 0 ? [new TextEncoder().encode(`${words.join(" ")}\n`)] : readStdin();
  await (page !== undefined || alert
    ? client.send("text", request, text)
    : client.send("lines", { level: options.level, encoding }, text));
}
