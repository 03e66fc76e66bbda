// The library's examples, as the docs have them.
import assert from "node:assert/strict";
import omggif from "omggif";
import { rowsOf } from "./modules.ts";
import { eventually, ROOT, run } from "./process.ts";
import { plugInModule } from "./pty.ts";

/** The texts of a page's code blocks, or of those in one language. */
export function blocksOf(page, language?) {
  const blocks = [...Deno.readTextFileSync(`${ROOT}/${page}`).matchAll(/^```(\w*)\n([^]*?)^```/gm)];
  return blocks.filter((block) => (language ?? block[1]) === block[1]).map((block) => block[2]);
}

/** Runs each with a command that takes a file, and checks what it does. */
export async function tryExamples(folder, command) {
  const [scripts, checking, printed, , sending] = blocksOf("docs/library.md");
  const [inReadme] = blocksOf("README.md", "js");
  const outputOf = async (code, ...args) => {
    const result = await run([...command, folder.file("example.mjs", code), ...args], {
      cwd: folder.path,
      env: { NO_COLOR: "1" },
    });
    assert.equal(result.code, 0, result.stderr);
    return result.stdout;
  };
  assert.equal(await outputOf(checking), printed);
  assert.match(await outputOf(scripts), /GU128X64[^]*\[ 0, 1000 \]/);
  assert.equal(new omggif.GifReader(Deno.readFileSync(folder.file("hello.gif"))).width, 480);
  assert.match(await outputOf(inReadme), /CU16029ECPB/);
  await using module = plugInModule(folder.file("port"), "cu16029");
  await outputOf(sending, module.path);
  await eventually(() => assert.deepEqual(rowsOf(module.glass()), ["Hello, world", "27°C"]));
}
