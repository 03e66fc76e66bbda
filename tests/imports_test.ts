// The source's layers, as docs/architecture.md has them.
import assert from "node:assert/strict";
import { basename, dirname, join } from "node:path";
import { sourcesIn } from "./support/source.ts";

/** From the top. Names on one line may not import each other. The other files of `src/` are below them all. */
const LAYERS = [
  "cli/",
  "src/app/",
  "src/host/",
  "src/sharing/",
  "src/ui/",
  "src/script/ src/logs/",
  "src/layers/",
  "src/wires/",
  "src/render/",
  "src/text/",
  "src/display.ts",
  "src/models/",
  "src/fonts/",
  "src/patterns/",
].map((line) => line.split(" "));

const SOURCES = new Map(["cli", "src"].flatMap(sourcesIn).map(({ path, text }) => [path, text]));

const importsOf = (file) =>
  [...SOURCES.get(file).matchAll(/(?:from |import\()"(\.[^"]+\.ts)"/g)].map(([, path]) => join(dirname(file), path));

function layerOf(file) {
  const name = LAYERS.flat().find((start) => file.startsWith(start));
  assert.ok(name || dirname(file) === "src", `${file} is in no layer`);
  return { name, depth: name ? LAYERS.findIndex((names) => names.includes(name)) : LAYERS.length };
}

Deno.test("a folder imports only from those below it", () => {
  for (const file of SOURCES.keys()) {
    for (const imported of importsOf(file)) {
      const [from, to] = [file, imported].map(layerOf);
      assert.ok(from.name === to.name || from.depth < to.depth, `${file} imports ${imported}`);
    }
  }
});

Deno.test("no files import each other in a circle", () => {
  const cleared = new Set();
  const visit = (file, trail) => {
    assert.ok(!trail.includes(file), [...trail, file].join(" > "));
    if (!cleared.has(file)) { for (const imported of importsOf(file)) visit(imported, [...trail, file]); }
    cleared.add(file);
  };
  for (const file of SOURCES.keys()) visit(file, []);
});

Deno.test("only the host uses Deno's API or Node's", () => {
  const users = [...SOURCES].filter(([file, text]) =>
    !file.startsWith("src/host/") && /^(?! *(\*|\/\/)).*(\bDeno\.|"node:)/m.test(text)
  );
  assert.deepEqual(users.map(([file]) => file), []);
});

Deno.test("no two files share a name, but for those of different models", () => {
  const names = [...SOURCES.keys()].filter((file) => !/^src\/models\/\w+\//.test(file)).map((file) => basename(file));
  assert.deepEqual(names.filter((name, index) => names.indexOf(name) !== index), []);
});

Deno.test("no statement packs several declarations into an array", () => {
  const packing = [...SOURCES].filter(([, text]) => /(const|let) \[[^\]]*,[^\]]*\] = \[/.test(text));
  assert.deepEqual(packing.map(([file]) => file), []);
});
