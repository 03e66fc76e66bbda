// A place in a text is known again by the text's first bytes, and by those just before the place.
import { joinBytes } from "../../bytes.ts";
import type { OpenFile } from "../../host/files/open_file.ts";

const MARK_BYTES = 256;
const FNV = { basis: 0x811c9dc5, prime: 0x01000193 };

/** Marks go into the state file, and must be short and tell nothing of a log's lines. */
function hashOf(bytes: Uint8Array): string {
  return (bytes.reduce((hash, byte) => Math.imul(hash ^ byte, FNV.prime), FNV.basis) >>> 0).toString(36);
}

export class Marker {
  offset = 0;
  #head: Uint8Array = new Uint8Array(0);
  #before: Uint8Array = new Uint8Array(0);

  static at(file: Pick<OpenFile, "peek">, offset: number): Marker {
    const marker = new Marker();
    const length = Math.min(offset, MARK_BYTES);
    marker.offset = offset;
    marker.#head = file.peek(0, length).slice();
    marker.#before = file.peek(offset - length, length).slice();
    return marker;
  }

  get mark(): string {
    return this.offset === 0 ? "" : `${hashOf(this.#head)} ${hashOf(this.#before)}`;
  }

  /** Whether its last byte ends no line. In UTF-16 a zero may follow the line feed. */
  get isMidLine(): boolean {
    return this.offset > 0 && !/0a(00)?$/.test(this.#before.subarray(-2).toHex());
  }

  /** The mark comes from the bytes that are delivered, since the file may have changed again by now. */
  advance(chunk: Uint8Array): void {
    this.offset += chunk.length;
    this.#head = joinBytes(this.#head, chunk.subarray(0, MARK_BYTES - this.#head.length));
    this.#before = joinBytes(this.#before, chunk.subarray(-MARK_BYTES)).slice(-MARK_BYTES);
  }
}

export function haveSameHead(mark: string, other: string): boolean {
  return mark.split(" ")[0] === other.split(" ")[0];
}
