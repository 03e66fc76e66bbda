import { basename } from "../../host/files/paths.ts";

/** Gives the shortest name that tells a path from the others, since columns are scarce. One input needs none. */
export function labeller(paths: readonly string[]): (path: string) => string | undefined {
  if (paths.length < 2) return () => undefined;
  const nameOf = (path: string) => path === "-" ? "stdin" : basename(path);
  const byName = Map.groupBy(paths, nameOf);
  return (path) => {
    const isShared = (byName.get(nameOf(path))?.length ?? 0) > 1;
    return (isShared ? path : nameOf(path)).replace(/[\p{Cc}\p{Cf}]/gu, "?");
  };
}
