// The project's own source, for the tests that hold it to a rule.
import { join } from "node:path";
import { ROOT } from "./process.ts";

export const sourcesIn = (folder) =>
  [...Deno.readDirSync(join(ROOT, folder))].flatMap(({ name, isDirectory }) => {
    const path = join(folder, name);
    return isDirectory ? sourcesIn(path) : { path, text: Deno.readTextFileSync(join(ROOT, path)) };
  });

/** The nodes of a file's syntax tree that a selector finds. */
export function nodesIn({ path, text }, selector) {
  const nodes = [];
  const rule = { create: () => ({ [selector]: (node) => void nodes.push(node) }) };
  Deno.lint.runPlugin({ name: "finder", rules: { rule } }, path, text);
  return nodes;
}
