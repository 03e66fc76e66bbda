// Where shared displays live, and the two ends of their Unix sockets.
import { VfdError } from "../../errors.ts";
import { SHARE_CONNECTIONS, STALL_MS } from "../../limits.ts";
import { isDisplayName } from "../../mirror/names.ts";
import { type Channel, Disconnected, formatError, GREETING, writeLine } from "../../mirror/protocol.ts";
import { orFailAfter, sleep } from "../clock.ts";
import { attempt, cannot } from "../errors.ts";
import { readChunks, writeAll } from "../streams.ts";
import { checkUnix } from "../system.ts";

const SUFFIX = ".sock";
/** The least that any system allows in a socket's path. */
const PATH_BYTES = 103;
/** All that a socket holds, so that one read keeps a sender from waiting. Memory is used only as far as it is filled. */
const READ_BYTES = 256 * 1024;
const ACCEPT_RETRY_MS = 100;

export interface Socket extends Channel {
  /** Says that nothing more will be written. */
  closeWrite(): Promise<void>;
}

/** The folder that every login of this user agrees on, whatever its environment. */
function commonFolder(): string {
  return `/tmp/vfd-${Deno.uid()}`;
}

function ownFolder(): string {
  const runtime = Deno.env.get("XDG_RUNTIME_DIR");
  return runtime?.startsWith("/") ? `${runtime}/vfd` : commonFolder();
}

function searchFolders(): string[] {
  checkUnix("a display shared on this machine");
  return [...new Set([ownFolder(), `/run/user/${Deno.uid()}/vfd`, commonFolder()])];
}

/** False if it does not exist. Throws if it is someone else's, who could then pose as a display or a viewer. */
function isPrivate(folder: string): boolean {
  const info = attempt(() => Deno.lstatSync(folder));
  if (!info) return false;
  if (info.isDirectory && info.uid === Deno.uid()) return true;
  const cause = info.isDirectory ? "another user owns it" : "it is not a directory";
  throw new VfdError(
    `refusing to use ${folder}: ${cause}`,
    "Remove it, or set XDG_RUNTIME_DIR to a directory of yours.",
  );
}

function makePrivate(folder: string): void {
  try {
    if (!isPrivate(folder)) Deno.mkdirSync(folder, { recursive: true, mode: 0o700 });
    if (isPrivate(folder)) Deno.chmodSync(folder, 0o700);
  } catch (error) {
    throw cannot(`make ${folder}`, error);
  }
}

function wrap(connection: Deno.UnixConn): Socket {
  // A reset is just another way for the other end to leave.
  const read = (buffer: Uint8Array) => connection.read(buffer).catch(() => null);
  return {
    input: readChunks({ read }, READ_BYTES),
    write: (bytes) => writeAll(connection, bytes).catch(() => Promise.reject(new Disconnected("the link closed"))),
    closeWrite: () => connection.closeWrite(),
    close: () => attempt(() => connection.close()),
  };
}

function tryConnect(path: string): Promise<Socket | undefined> {
  return Deno.connect({ transport: "unix", path }).then(wrap, () => undefined);
}

async function isLive(path: string): Promise<boolean> {
  const socket = await tryConnect(path);
  socket?.close();
  return socket !== undefined;
}

export async function connectTo(name: string): Promise<Socket> {
  let refusal: unknown;
  for (const folder of searchFolders()) {
    try {
      const socket = isPrivate(folder) && await tryConnect(`${folder}/${name}${SUFFIX}`);
      if (socket) return socket;
    } catch (error) {
      refusal ??= error;
    }
  }
  throw refusal ?? new VfdError(
    `no display named "${name}" is shared`,
    "Start one with vfd serve or --share; vfd mirror --list shows those that are.",
  );
}

/** The names that have a socket, live or not. */
export function socketNames(): string[] {
  const files = searchFolders().flatMap((folder) =>
    attempt(() => isPrivate(folder) ? [...Deno.readDirSync(folder)] : []) ?? []
  );
  const names = files.flatMap(({ name }) => name.endsWith(SUFFIX) ? name.slice(0, -SUFFIX.length) : []);
  return [...new Set(names)].filter(isDisplayName).sort();
}

export class Listener {
  readonly #sockets = new Set<Socket>();
  #isClosed = false;

  private constructor(private readonly listener: Deno.UnixListener, private readonly undo: (() => void)[]) {}

  /** Takes over a stale socket and refuses a live one. */
  static async open(name: string, warn: (message: string) => void): Promise<Listener> {
    const path = `${ownFolder()}/${name}${SUFFIX}`;
    if (new TextEncoder().encode(path).length > PATH_BYTES) {
      throw new VfdError(`the path ${path} is too long for a socket`, "Set XDG_RUNTIME_DIR to a shorter one.");
    }
    makePrivate(ownFolder());
    try {
      // Two that start together must not both find the socket stale.
      using folder = Deno.openSync(ownFolder());
      await orFailAfter(STALL_MS, folder.lock(true), () => new VfdError(`another program keeps ${ownFolder()} locked`));
      if (await isLive(path)) {
        throw new VfdError(`a display named "${name}" is already shared`, "Choose another --name, or use vfd send.");
      }
      attempt(() => Deno.removeSync(path));
      const listener = Deno.listen({ transport: "unix", path });
      const undo = [() => Deno.removeSync(path)];
      if (ownFolder() !== commonFolder()) undo.push(...await symlinkFromCommonFolder(name, path, warn));
      return new Listener(listener, undo);
    } catch (error) {
      throw cannot(`share on ${path}`, error);
    }
  }

  async accept(answer: (socket: Socket) => Promise<void>): Promise<void> {
    while (!this.#isClosed) {
      const socket = await this.listener.accept().then(wrap, () => undefined);
      if (!socket) await sleep(this.#isClosed ? 0 : ACCEPT_RETRY_MS);
      else if (this.#sockets.size < SHARE_CONNECTIONS) {
        this.#sockets.add(socket);
        answer(socket).finally(() => this.#sockets.delete(socket));
      } else {
        const refusal = formatError(new VfdError(`the display already has its ${SHARE_CONNECTIONS} connections`));
        await writeLine(socket, `${GREETING}\n${refusal}`).catch(() => {});
        socket.close();
      }
    }
  }

  close(): void {
    this.#isClosed = true;
    this.undo.splice(0).forEach(attempt);
    attempt(() => this.listener.close());
    for (const socket of this.#sockets) socket.close();
  }
}

/** Links the socket from the common folder, where a login without this XDG_RUNTIME_DIR will look. Returns the undoing. */
async function symlinkFromCommonFolder(
  name: string,
  socket: string,
  warn: (message: string) => void,
): Promise<(() => void)[]> {
  const path = `${commonFolder()}/${name}${SUFFIX}`;
  try {
    makePrivate(commonFolder());
    if (attempt(() => Deno.readLinkSync(path)) !== socket && await isLive(path)) return [];
    attempt(() => Deno.removeSync(path));
    Deno.symlinkSync(socket, path);
    return [() => Deno.readLinkSync(path) === socket && Deno.removeSync(path)];
  } catch (error) {
    warn(`${cannot(`link ${path}`, error).message}; other logins may not find this display`);
    return [];
  }
}
