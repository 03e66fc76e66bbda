// Under `--every`, the glass has the first lines of the latest run, and changes only when the next has given as many.
import { isError, type Line } from "../store/line.ts";
import { isStopped } from "../store/runs.ts";

function asItCame(line: Line): Line {
  const kind = line.kind === "frame" ? "continuation" : line.kind;
  return { ...line, kind, record: { message: line.text }, repeats: 1, clearsGlass: false };
}

export class RunPicture {
  /** With the lines that have come from elsewhere since. Nothing unless a command is being repeated. */
  lines?: readonly Line[];
  /** The first lines of the run that is going on. */
  #first: Line[] = [];

  constructor(private readonly height: number) {}

  /** `history` has the added lines too. */
  note(added: readonly Line[], history: readonly Line[]): void {
    for (const line of added) {
      if (!line.run?.isRepeated) this.lines &&= [...this.lines.slice(-this.height), line];
      else if (line.kind === "verdict") this.#endRun(line, history);
      else if (line.kind !== "cause" && this.#first.length < this.height) {
        this.#first.push(asItCame(line));
        this.lines = this.#first.length === this.height ? this.#first : this.lines ?? [];
      }
    }
  }

  #endRun(verdict: Line, history: readonly Line[]): void {
    if (isError(verdict)) this.lines = history.filter(({ run }) => run === verdict.run);
    // One that vfd's own end has cut short leaves the picture of the run before.
    else if (!isStopped(verdict) || !this.lines?.length) this.lines = this.#first;
    this.#first = [];
  }
}
