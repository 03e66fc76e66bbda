// Tells the user of files that are left out or have changed, each thing once.
import type { VfdError } from "../../errors.ts";
import { openFile } from "../../host/files/open_file.ts";
import { succeeds } from "../../host/system_errors.ts";
import { statOf } from "../../host/files/files.ts";
import { ANY_DEPTH, escapeWildcards } from "../../host/files/glob.ts";
import { join } from "../../host/files/paths.ts";
import { type FileFailure, isExclusion, type ListedFile, Listing } from "../../host/files/listing.ts";
import { quoteForShell } from "../../suggest.ts";
import { FILE_MESSAGES, FOLLOWED_FILES } from "../../limits.ts";
import type { InputOptions } from "./input_options.ts";
import { LogFile } from "./log_file.ts";

export const isMissing = ({ path, isNamed }: FileFailure) => isNamed && !statOf(path);

export class FileReports {
  /** While opening, problems are only collected, since it is not known yet whether anything can be read. */
  #stage: "opening" | "reading" | "following" = "opening";
  readonly #collected: FileFailure[] = [];
  /** The file that each name last led to. */
  readonly #namedIds = new Map<string, string>();
  #hasToldOfLimit = false;

  constructor(private readonly options: InputOptions) {}

  problem(problem: FileFailure): void {
    const { error, isNamed } = problem;
    if (this.#stage === "opening") this.#collected.push(problem);
    else if (this.#stage === "following" && isNamed) this.options.notify(`${error.message}; waiting`);
    else if (isNamed) this.failure(error);
    else this.#warn([error]);
  }

  /** For something that was named, and is given up. */
  failure(error: VfdError): void {
    this.#warn([error]);
    this.options.onFailure?.();
  }

  /** Reports what the opening has found. Throws if there is nothing to read, and nothing to wait for. */
  opened(
    { problems, empty }: Listing,
    names: { hasInput: boolean; isAwaited(name: string): boolean | undefined },
  ): void {
    const { waits, follows, notify, onFailure } = this.options;
    this.#stage = "reading";
    const isHopeless = !names.hasInput && !waits;
    const all = [...problems, ...this.#collected, ...empty];
    const fatal = isHopeless ? all.pop() : undefined;
    const reported: FileFailure[] = [];
    for (const problem of all) {
      const isEmpty = empty.includes(problem);
      const isAwaited = isMissing(problem) && (names.isAwaited(problem.path) || (follows && isEmpty && !isHopeless));
      // An empty folder among other names is no news.
      const isNews = !isEmpty || isMissing(problem) || isHopeless;
      if (isAwaited) notify(`${problem.path} is not there yet; waiting`);
      else if (isNews) reported.push(problem);
    }
    this.#warn(reported.map(({ error }) => error));
    if (fatal) throw fatal.error;
    if (reported.some((problem) => problem.isNamed && !empty.includes(problem))) onFailure?.();
  }

  /** Says so if a name is a folder, and there are logs below it that none of the names brings in. */
  subfolders(name: string, names: readonly string[], listing: Listing): void {
    if (!listing.hasSubfolders(name)) return;
    const pattern = join(escapeWildcards(name), ANY_DEPTH);
    const below = new Listing([pattern, ...names.filter(isExclusion)]).files.values();
    if (!below.some((listed) => !listing.files.has(listed.id) && this.#isText(listed))) return;
    this.options.warn(`the logs in the subfolders of ${name} are left out; ${quoteForShell(pattern)} has them too`);
  }

  overLimit({ files }: Listing): void {
    if (this.#hasToldOfLimit) return;
    this.#hasToldOfLimit = true;
    this.options.warn(`there are ${files.size} files; only the ${FOLLOWED_FILES} that changed last are read`);
  }

  changes(before: Listing, after: Listing): void {
    this.#stage = "following";
    const known = new Set(before.problems.map(({ error }) => error.message));
    for (const problem of after.problems) if (!known.has(problem.error.message)) this.problem(problem);
    for (const { path, id, isNamed } of before.files.values()) if (isNamed) this.#namedIds.set(path, id);
    for (const { path, id } of after.files.values()) {
      if ((this.#namedIds.get(path) ?? id) !== id) this.options.notify(`${path} was replaced`);
    }
  }

  #isText(listed: ListedFile): boolean {
    return succeeds(() => {
      const file = new LogFile(openFile(listed), listed.path, this.options);
      try {
        file.checkIsText(true);
      } finally {
        file.close({ endsLine: false });
      }
    });
  }

  #warn(errors: readonly VfdError[]): void {
    for (const { message } of errors.slice(0, FILE_MESSAGES)) this.options.warn(message);
    if (errors.length > FILE_MESSAGES) this.options.warn(`${errors.length - FILE_MESSAGES} more files cannot be read`);
  }
}
