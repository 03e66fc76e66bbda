// The source's layers, as docs/architecture.md has them.
import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { ROOT } from "./support/process.ts";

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
].map((line) => line.split(" "));

const filesIn = (folder) =>
  [...Deno.readDirSync(join(ROOT, folder))].flatMap(({ name, isDirectory }) =>
    isDirectory ? filesIn(join(folder, name)) : join(folder, name)
  );

const SOURCES = new Map(["cli", "src"].flatMap(filesIn).map((file) => [file, Deno.readTextFileSync(join(ROOT, file))]));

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
