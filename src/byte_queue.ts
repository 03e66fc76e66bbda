const LF = 0x0a;

interface Block<Tag> {
  bytes: Uint8Array<ArrayBuffer>;
  readonly tag: Tag;
}

/** Whole lines that wait as bytes, in blocks as they came. */
export class ByteQueue<Tag = void> {
  readonly #blocks: Block<Tag>[] = [];
  /** In bytes since the start: where what it still has begins, and where that ends. */
  start = 0;
  end = 0;

  get length(): number {
    return this.end - this.start;
  }

  /** Copies of its blocks. */
  get blocks(): Uint8Array[] {
    return this.#blocks.map(({ bytes }) => bytes.slice());
  }

  /** That of the oldest block. */
  get firstTag(): Tag | undefined {
    return this.#blocks[0]?.tag;
  }

  /** Takes a copy. */
  push(lines: Uint8Array, tag: Tag): void {
    this.#blocks.push({ bytes: new Uint8Array(lines), tag });
    this.end += lines.length;
  }

  /** Takes so many bytes and the rest of their line from the oldest block. They are valid only during the call. */
  take<Result>(length: number, use: (lines: Uint8Array, tag: Tag) => Result): Result {
    const [block] = this.#blocks;
    const { bytes, tag } = block;
    const taken = bytes.indexOf(LF, length - 1) + 1 || bytes.length;
    this.start += taken;
    block.bytes = bytes.subarray(taken);
    const isSpent = taken === bytes.length;
    if (isSpent) this.#blocks.shift();
    const result = use(bytes.subarray(0, taken), tag);
    // This frees it at once, where a collection might not come before a flood had left gigabytes.
    if (isSpent) bytes.buffer.transfer(0);
    return result;
  }

  /** Drops its oldest lines until it has at most so many bytes. False if it had no more than that. */
  cutTo(length: number): boolean {
    const isOver = this.length > length;
    while (this.length > length) this.take(this.length - length, () => {});
    return isOver;
  }
}
