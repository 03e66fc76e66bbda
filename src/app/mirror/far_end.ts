// What `vfd mirror HOST` runs at the far end.
import { rethrowBug } from "../../errors.ts";
import { localClient } from "../../host/sockets/sockets.ts";
import { printLines, readStdin, writeStdout } from "../../host/streams.ts";
import { formatError, GREETING, type Socket } from "../../sharing/protocol.ts";
import { listLocal } from "./list.ts";

/** It makes the request itself, so whoever is on standard input can only read. */
export async function farEnd(options: { name: string; list?: boolean; console?: boolean }): Promise<void> {
  if (options.list) return printLines(["", GREETING, ...(await listLocal()).map((each) => `display ${each}`), "end"]);
  let socket: Socket;
  try {
    const client = localClient(options.name, { asUser: (user) => `vfd mirror ${user}@HOST` });
    socket = await client.open(options.console ? "console" : "watch", {});
  } catch (error) {
    rethrowBug(error);
    return writeStdout(`\n${GREETING}\n${formatError(error)}\n`);
  }
  const inward = async () => {
    for await (const chunk of readStdin()) await socket.write(chunk).catch(() => {});
  };
  const outward = async () => {
    for await (const chunk of socket.input) await writeStdout(chunk);
  };
  await Promise.race([inward(), outward()]);
}
