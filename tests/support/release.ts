// An earlier release, taken from the clone's history, to stand at the other end of a link.
import assert from "node:assert/strict";
import { quote, ROOT, run, testWith, VFD } from "./process.ts";

export const RELEASED = "5d0e9cb";

/** Unpacks it into a scratch folder. Gives its command, and the path of a script that runs that. */
export async function unpackRelease(folder, release = RELEASED) {
  const root = folder.file(release);
  const script = folder.file("bin/released-vfd");
  const unpack = `mkdir ${quote(root)} && git -C ${quote(ROOT)} archive ${release} | tar -x -C ${quote(root)}`;
  assert.equal((await run(["sh", "-c", unpack])).code, 0);
  const command = [...VFD.slice(0, -1), "--config", `${root}/deno.json`, `${root}/cli/main.ts`];
  Deno.writeTextFileSync(script, `#!/bin/sh\nexec ${command.map(quote).join(" ")} "$@"\n`, { mode: 0o755 });
  return { root, command, script };
}

const hasHistory = await run(["git", "-C", ROOT, "cat-file", "-e", RELEASED]).then(
  ({ code }) => code === 0,
  () => false,
);

export function testWithRelease(tools, name, fn) {
  if (hasHistory) testWith([...tools, "tar"], name, fn);
  else Deno.test({ name: `${name} (skipped, this copy has no git history)`, ignore: true, fn });
}
