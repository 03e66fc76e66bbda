// A connection to a shared display's Unix socket.
import { VfdError } from "../../errors.ts";
import { DisplayClient } from "../../sharing/client/client.ts";
import type { Socket } from "../../sharing/protocol.ts";
import { quoteForShell } from "../../suggest.ts";
import { realClock } from "../real_clock.ts";
import { attempt } from "../system_errors.ts";
import { readChunks, report, writeAll } from "../streams.ts";
import { isPrivate, otherOwnerOf, searchFolders, socketPath } from "./socket_folders.ts";

/** All that a socket holds, so that one read keeps a sender from waiting. Memory is used only as far as it is filled. */
const READ_BYTES = 256 * 1024;

export function wrap(connection: Deno.UnixConn): Socket {
  // A reset is just another way for the other end to leave.
  const read = (buffer: Uint8Array) => connection.read(buffer).catch(() => null);
  return {
    input: readChunks({ read }, READ_BYTES),
    write: (bytes) => writeAll(connection, bytes).catch(() => Promise.reject(new VfdError("the link closed"))),
    closeWrite: () => connection.closeWrite(),
    close: () => attempt(() => connection.close()),
  };
}

function tryConnect(path: string): Promise<Socket | undefined> {
  return Deno.connect({ transport: "unix", path }).then(wrap, () => undefined);
}

export async function isLive(path: string): Promise<boolean> {
  const socket = await tryConnect(path);
  socket?.close();
  return socket !== undefined;
}

/** Gives the command that reaches another user's display. */
type AsUser = (user: string) => string;

function hintForMissing(name: string, asUser: AsUser): string {
  const start = "Start one with vfd serve or --share; vfd mirror --list shows those that are.";
  const sudoUser = Deno.env.get("SUDO_USER");
  const user = otherOwnerOf(name) ?? (Deno.uid() === 0 && sudoUser !== "root" ? sudoUser : undefined);
  const command = asUser(user ? quoteForShell(user) : "USER");
  if (user) return `Displays are per user. To reach one of ${user}'s, run vfd as that user: ${command}`;
  return Deno.uid() === 0 ? `${start}\nDisplays are per user. To reach another user's: ${command}` : start;
}

async function connectTo(name: string, asUser: AsUser): Promise<Socket> {
  let refusal: unknown;
  for (const folder of searchFolders()) {
    try {
      const socket = isPrivate(folder) && await tryConnect(socketPath(folder, name));
      if (socket) return socket;
    } catch (error) {
      refusal ??= error;
    }
  }
  throw refusal ?? new VfdError(`no display named "${name}" is shared`, hintForMissing(name, asUser));
}

/** For a display that is shared on this machine. */
export function localClient(
  name: string,
  options: { warn?(message: string): void; asUser?: AsUser } = {},
): DisplayClient {
  const {
    warn = (message: string) => report(`warning: ${message}`),
    asUser = (user: string) => `sudo -u ${user} vfd send ...`,
  } = options;
  return new DisplayClient(name, { clock: realClock, connect: () => connectTo(name, asUser), warn, report });
}
