// Where the sockets of a user's displays live.
import { VfdError } from "../../errors.ts";
import { isDisplayName } from "../../sharing/names.ts";
import { attempt, cannot } from "../system_errors.ts";
import { namesIn } from "../files/files.ts";
import { checkUnix } from "../system.ts";

const SUFFIX = ".sock";

export function socketPath(folder: string, name: string): string {
  return `${folder}/${name}${SUFFIX}`;
}

/** The folder that every login of this user agrees on, whatever its environment. */
export function commonFolder(): string {
  return `/tmp/vfd-${Deno.uid()}`;
}

export function ownFolder(): string {
  const runtime = Deno.env.get("XDG_RUNTIME_DIR");
  return runtime?.startsWith("/") ? `${runtime}/vfd` : commonFolder();
}

/** Where a login's XDG_RUNTIME_DIR usually leads. */
export function usualFolder(): string {
  return `/run/user/${Deno.uid()}/vfd`;
}

export function searchFolders(): string[] {
  checkUnix("a display shared on this machine");
  return [...new Set([ownFolder(), usualFolder(), commonFolder()])];
}

/** False if it does not exist. Throws if it is someone else's, who could then pose as a display or a viewer. */
export function isPrivate(folder: string): boolean {
  const info = attempt(() => Deno.lstatSync(folder));
  if (!info) return false;
  if (info.isDirectory && info.uid === Deno.uid()) return true;
  const cause = info.isDirectory ? "another user owns it" : "it is not a directory";
  throw new VfdError(
    `refusing to use ${folder}: ${cause}`,
    "Remove it, or set XDG_RUNTIME_DIR to a directory of yours.",
  );
}

export function makePrivate(folder: string): void {
  try {
    if (!isPrivate(folder)) Deno.mkdirSync(folder, { recursive: true, mode: 0o700 });
    if (isPrivate(folder)) Deno.chmodSync(folder, 0o700);
  } catch (error) {
    throw cannot(`make ${folder}`, error);
  }
}

/** The names that have a socket, live or not. */
export function socketNames(): string[] {
  const files = searchFolders().flatMap((folder) => attempt(() => isPrivate(folder)) ? namesIn(folder) : []);
  const names = files.flatMap((file) => file.endsWith(SUFFIX) ? file.slice(0, -SUFFIX.length) : []);
  return [...new Set(names)].filter(isDisplayName).sort();
}

/** Another user who seems to have a display of this name. Only root can tell, and nothing is opened for it. */
export function otherOwnerOf(name: string): string | undefined {
  const folders = [
    ...namesIn("/tmp").filter((entry) => /^vfd-\d+$/.test(entry)).map((entry) => `/tmp/${entry}`),
    ...namesIn("/run/user").map((uid) => `/run/user/${uid}/vfd`),
  ];
  const owners = folders.map((folder) => attempt(() => Deno.lstatSync(socketPath(folder, name)).uid));
  const uid = owners.find((owner) => owner !== undefined && owner !== Deno.uid());
  if (uid === undefined) return undefined;
  const users = attempt(() => Deno.readTextFileSync("/etc/passwd")) ?? "";
  return new RegExp(`^([^:]+):[^:]*:${uid}:`, "m").exec(users)?.[1] ?? `#${uid}`;
}
