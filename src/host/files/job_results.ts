// The files of the jobs' results that found no display: one for each job, in the user's state folder.
import { dirname, join } from "node:path";
import type { Chunks } from "../../text/lines.ts";
import { variable } from "../environment.ts";
import { attempt, cannot } from "../system_errors.ts";
import { OWNER_ONLY, replaceFile } from "./file_writing.ts";
import { namesIn } from "./files.ts";

const SUFFIX = ".result";

/** Senders use the first. A display's environment may differ from theirs, so it looks in each. */
function foldersFor(display: string): string[] {
  const home = variable("HOME");
  const bases = [variable("XDG_STATE_HOME"), home && join(home, ".local", "state")];
  return [...new Set(bases)].flatMap((base) => base?.startsWith("/") ? join(base, "vfd", display) : []);
}

export function resultPaths(display: string): string[] {
  return foldersFor(display).flatMap((folder) =>
    namesIn(folder).filter((name) => name.endsWith(SUFFIX)).map((name) => join(folder, name))
  );
}

/** A job's name may be too long for a file's. */
export async function resultPath(display: string, job: string): Promise<string | undefined> {
  const [folder] = foldersFor(display);
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(job));
  return folder && join(folder, new Uint8Array(digest).toHex().slice(0, 32) + SUFFIX);
}

export async function writeResult(path: string, content: Chunks): Promise<void> {
  try {
    await Deno.mkdir(dirname(path), { recursive: true, mode: 0o700 });
    await replaceFile(path, content, OWNER_ONLY);
  } catch (error) {
    throw cannot(`keep the result in ${path}`, error);
  }
}

export function removeResult(path: string): void {
  attempt(() => Deno.removeSync(path));
  attempt(() => Deno.removeSync(dirname(path)));
}
