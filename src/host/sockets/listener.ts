// A display's socket: claiming its name, keeping it in place, and accepting connections.
import { dirname } from "node:path";
import { orFailAfter } from "../../clock.ts";
import { asVfdError, eachOnce, VfdError } from "../../errors.ts";
import { SHARE_CONNECTIONS, STALL_MS } from "../../limits.ts";
import { formatError, GREETING, type Socket, writeLine } from "../../sharing/protocol.ts";
import { realClock, sleep } from "../real_clock.ts";
import { attempt, cannot } from "../system_errors.ts";
import { isSameFile } from "../files/files.ts";
import { nextRemoval } from "../files/removal_watch.ts";
import { commonFolder, isPrivate, makePrivate, ownFolder, socketPath, usualFolder } from "./socket_folders.ts";
import { isLive, wrap } from "./sockets.ts";

/** The least that any system allows in a socket's path. */
const PATH_BYTES = 103;
const ACCEPT_RETRY_MS = 100;
/** Lets a cleaner finish, since it fails on a folder that fills again. */
const REPAIR_DELAY_MS = 500;
const POLL_MS = 2000;

const lstat = (path: string) => attempt(() => Deno.lstatSync(path));

/** False if it cannot be made. */
function tryMakePrivate(folder: string): boolean {
  attempt(() => makePrivate(folder));
  return attempt(() => isPrivate(folder)) ?? false;
}

export class Listener {
  readonly #sockets = new Set<Socket>();
  readonly #closing = new AbortController();
  readonly #commonPath: string;
  #bound?: { readonly listener: Deno.UnixListener; readonly path: string; readonly file?: Deno.FileInfo };
  #accepting?: Promise<Socket | undefined>;

  private constructor(private readonly name: string, private readonly warn: (message: string) => void) {
    this.#commonPath = socketPath(commonFolder(), name);
  }

  /** Takes over a stale socket and refuses a live one. */
  static async open(name: string, warn: (message: string) => void): Promise<Listener> {
    const path = socketPath(ownFolder(), name);
    if (new TextEncoder().encode(path).length > PATH_BYTES) {
      throw new VfdError(`the path ${path} is too long for a socket`, "Set XDG_RUNTIME_DIR to a shorter one.");
    }
    makePrivate(ownFolder());
    const listener = new Listener(name, eachOnce(warn));
    await listener.#claim(ownFolder());
    return listener;
  }

  async accept(answer: (socket: Socket) => Promise<void>): Promise<void> {
    this.#keepInPlace();
    while (!this.#isClosed) {
      this.#accepting = this.#bound?.listener.accept().then(wrap, () => undefined);
      const socket = await this.#accepting;
      if (this.#isClosed) socket?.close();
      else if (!socket) await sleep(ACCEPT_RETRY_MS, this.#closing.signal);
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
    this.#closing.abort("closed");
    if (this.#isLinked) attempt(() => Deno.removeSync(this.#commonPath));
    // The listener goes with the process. Closing it would remove its path later, when that may be another display's.
    if (this.#isInPlace) attempt(() => Deno.removeSync(this.#bound!.path));
    for (const socket of this.#sockets) socket.close();
  }

  get #isClosed(): boolean {
    return this.#closing.signal.aborted;
  }

  get #isInPlace(): boolean {
    return this.#bound !== undefined && isSameFile(this.#bound.file, lstat(this.#bound.path));
  }

  get #isLinked(): boolean {
    return this.#bound !== undefined && attempt(() => Deno.readLinkSync(this.#commonPath)) === this.#bound.path;
  }

  /** Makes whatever is missing of the socket and its link. */
  async #claim(folder: string): Promise<void> {
    const path = socketPath(folder, this.name);
    const lockedFolder = tryMakePrivate(commonFolder()) ? commonFolder() : folder;
    try {
      // Two that start together must not both find the name free.
      using lock = Deno.openSync(lockedFolder);
      await orFailAfter(
        realClock,
        STALL_MS,
        lock.lock(true),
        () => new VfdError(`another program keeps ${lockedFolder} locked`),
      );
      if (!this.#isInPlace) await this.#listen(path);
      await this.#link();
    } catch (error) {
      throw cannot(`share on ${path}`, error);
    }
  }

  async #listen(path: string): Promise<void> {
    // A display with an XDG_RUNTIME_DIR and one without are found by the same logins.
    const otherFolder = path === this.#commonPath ? usualFolder() : commonFolder();
    const otherPath = socketPath(otherFolder, this.name);
    const hasTwin = attempt(() => isPrivate(otherFolder)) && lstat(otherPath)?.isSocket && await isLive(otherPath);
    if (hasTwin || await isLive(path)) {
      throw new VfdError(`a display named "${this.name}" is already shared`, "Choose another --name, or use vfd send.");
    }
    attempt(() => this.#bound?.listener.close());
    // The old listener removes its path once its last call has ended.
    await this.#accepting;
    if (this.#isClosed) return;
    attempt(() => Deno.removeSync(path));
    this.#bound = { listener: Deno.listen({ transport: "unix", path }), path, file: lstat(path) };
  }

  /** Links the socket from the common folder, where a login without this XDG_RUNTIME_DIR will look. */
  async #link(): Promise<void> {
    const link = this.#commonPath;
    try {
      makePrivate(commonFolder());
      if (this.#bound?.path === link || this.#isLinked || await isLive(link) || this.#isClosed) return;
      attempt(() => Deno.removeSync(link));
      Deno.symlinkSync(this.#bound!.path, link);
    } catch (error) {
      this.warn(`${cannot(`link ${link}`, error).message}; other logins may not find this display`);
    }
  }

  /** Cleaners of temporary files take sockets that are in use. */
  async #keepInPlace(): Promise<void> {
    const { signal } = this.#closing;
    while (!signal.aborted) {
      const watching = new AbortController();
      const folders = [this.#bound!.path, this.#commonPath].map((path) => dirname(path));
      // The watch begins before the look, so that nothing can happen between the two.
      const removal = nextRemoval(folders, watching.signal);
      if (this.#isWhole) await (removal ?? sleep(POLL_MS, signal));
      else {
        watching.abort("repairing");
        await this.#repair();
        if (!this.#isWhole) await sleep(POLL_MS, signal);
      }
      await sleep(REPAIR_DELAY_MS, signal);
    }
  }

  /** A common folder that is somebody else's cannot be mended. */
  get #isWhole(): boolean {
    const isCommonForeign = attempt(() => isPrivate(commonFolder())) === undefined;
    return this.#isInPlace && (isCommonForeign || lstat(this.#commonPath) !== undefined);
  }

  async #repair(): Promise<void> {
    // A runtime folder goes at logout, and only the system can make it again.
    const folder = tryMakePrivate(ownFolder()) ? ownFolder() : commonFolder();
    try {
      makePrivate(folder);
      await this.#claim(folder);
    } catch (error) {
      this.warn(`the display's socket was removed, and cannot be made again yet: ${asVfdError(error).message}`);
    }
  }
}
