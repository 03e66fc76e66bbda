import { realClock, within } from "../host/clock.ts";
import { readImageFile } from "../host/files/files.ts";
import { Listener } from "../host/sharing/sockets.ts";
import { Owner } from "../mirror/owner.ts";
import type { Session } from "./session.ts";

/** How long a frozen viewer may delay the end. */
const GOODBYE_MS = 500;

/** A session's display, offered on a socket. */
export class Share {
  readonly #owner: Owner;

  private constructor(session: Session, private readonly listener: Listener) {
    session.lifetime.lastResorts.add(() => listener.close());
    this.#owner = new Owner(realClock, {
      display: () => session.display,
      glass: () => session.display.glass(),
      log: () => session.log(),
      wire: () => session.wire,
      portState: () => session.link?.state,
      readFile: readImageFile,
    });
  }

  /** Claims the name. Connections wait until `start`. */
  static async open(session: Session, name: string): Promise<Share> {
    return new Share(session, await Listener.open(name, (message) => session.outputs.warn(message)));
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
