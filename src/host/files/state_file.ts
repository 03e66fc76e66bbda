// The file of `--state`: one display's alone, readable only by its owner, and whole after any power cut.
import { basename, dirname, join } from "node:path";
import { VfdError } from "../../errors.ts";
import { STATE_BYTES } from "../../limits.ts";
import { attempt, cannot, causeOf, codeOf } from "../system_errors.ts";
import { isSameFile, statOf } from "./files.ts";
import { OWNER_ONLY, removeStaleDrafts, replaceFile, targetOf } from "./file_writing.ts";

const HINTS = { ENOENT: "Make its folder first.", EACCES: "Name a file in a folder that you may write to." };

/** A disk that is full, or has gone read-only after a fault, must not keep a service from starting. */
function isDiskTrouble(error: unknown): boolean {
  return /space|quota|read-only|input\/output/.test(causeOf(error));
}

export function notAStateFile(path: string): VfdError {
  return new VfdError(`${path} is not a state file of vfd's`, "It is left as it is. Give --state another file.");
}

export class StateFile {
  readonly #target: string;
  #lock?: Deno.FsFile;

  /** Throws if it cannot be used, or another display has it. */
  constructor(readonly path: string) {
    this.#target = targetOf(path);
    const info = statOf(this.#target);
    if (info && (!info.isFile || info.size > STATE_BYTES)) throw notAStateFile(path);
    try {
      this.#takeLock();
      removeStaleDrafts(this.#target);
    } catch (error) {
      if (error instanceof VfdError || !isDiskTrouble(error)) throw cannot(`keep the state in ${path}`, error, HINTS);
    }
  }

  /** Nothing if there is no file, or an empty one. */
  read(): string | undefined {
    try {
      // An editor may have saved it with a byte order mark, which this takes off.
      return new TextDecoder().decode(Deno.readFileSync(this.#target)) || undefined;
    } catch (error) {
      if (codeOf(error) !== "ENOENT") throw cannot(`read ${this.path}`, error);
    }
  }

  /** Renames it, and gives the new name. */
  setAside(): string {
    let name = `${this.#target}.damaged`;
    for (let count = 2; statOf(name); count++) name = `${this.#target}.damaged-${count}`;
    try {
      Deno.renameSync(this.#target, name);
      return name;
    } catch (error) {
      throw cannot(`rename it to ${name}`, error);
    }
  }

  async write(text: string): Promise<void> {
    const bytes = new TextEncoder().encode(text);
    if (bytes.length > STATE_BYTES) throw new VfdError(`cannot save ${this.path}: it would pass ${STATE_BYTES} bytes`);
    try {
      this.#takeLock();
      await replaceFile(this.#target, [bytes], OWNER_ONLY);
    } catch (error) {
      throw cannot(`save ${this.path}`, error);
    }
  }

  close(): void {
    if (this.#lock) attempt(() => Deno.removeSync(this.#lockPath));
    this.#lock?.close();
    this.#lock = undefined;
  }

  get #lockPath(): string {
    return join(dirname(this.#target), `.${basename(this.#target)}.lock`);
  }

  /** The lock has a file of its own, since the state's is replaced. One that has been removed is no lock. */
  #takeLock(): void {
    const path = this.#lockPath;
    while (!isSameFile(this.#lock?.statSync(), statOf(path))) {
      this.#lock?.close();
      this.#lock = undefined;
      const file = Deno.openSync(path, { write: true, create: true, mode: OWNER_ONLY });
      if (file.tryLockSync(true)) this.#lock = file;
      else {
        file.close();
        throw new VfdError(`another display keeps its state in ${this.path}`, "Give each display a file of its own.");
      }
    }
  }
}
