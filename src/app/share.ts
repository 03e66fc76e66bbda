import { realClock, within } from "../host/clock.ts";
import { readImageFile } from "../host/files/files.ts";
import { lastResorts } from "../host/lifetime.ts";
import { Listener } from "../host/sharing/sockets.ts";
import { Owner, type Shared } from "../mirror/owner.ts";

/** How long a frozen viewer may delay the end. */
const GOODBYE_MS = 500;

interface ShareOptions {
  readonly name: string;
  warn(message: string): void;
}

/** A display, offered on a socket. */
export class Share {
  readonly #owner: Owner;

  private constructor(shared: Omit<Shared, "readFile">, private readonly listener: Listener) {
    this.#owner = new Owner(realClock, { ...shared, readFile: readImageFile });
  }

  /** Claims the name. Connections wait until `start`. */
  static async open(shared: Omit<Shared, "readFile">, { name, warn }: ShareOptions): Promise<Share> {
    const listener = await Listener.open(name, warn);
    lastResorts.add(() => listener.close());
    return new Share(shared, listener);
  }

  start(): void {
    this.listener.accept((socket) => this.#owner.answer(socket));
  }

  changed(): void {
    this.#owner.broadcast.changed();
  }

  async close(isOver: boolean): Promise<void> {
    await within(GOODBYE_MS, this.#owner.broadcast.finish(isOver));
    this.listener.close();
  }
}
