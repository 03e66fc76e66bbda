// Sends a line, a log or a script to a shared display.
import { UsageError } from "../../errors.ts";
import { localClient } from "../../host/sockets/sockets.ts";
import { readStdin } from "../../host/streams.ts";
import type { SendOptions } from "./send_options.ts";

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
  if (execute || options.script || options.keep) {
    return (await import("./send_script.ts")).sendScript(client, words, options);
  }
  const text = words.length > 0 ? [new TextEncoder().encode(`${words.join(" ")}\n`)] : readStdin();
  await (page !== undefined || alert
    ? client.send("text", request, text)
    : client.send("lines", { level: options.level, encoding }, text));
}
