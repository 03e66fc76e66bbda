import assert from "node:assert/strict";
import { EVERYDAY_FLAGS } from "../../cli/help.ts";
import { STATEMENTS } from "../../src/script/statements.ts";
import { run, scratch, testWith, vfd } from "../support/process.ts";
import { place } from "../support/sharing.ts";

const COMMANDS = [
  "tail",
  "run",
  "raw",
  "serve",
  "send",
  "mirror",
  "demo",
  "selftest",
  "models",
  "ports",
  "completions",
];
const helpOf = async (...words) => (await vfd(words)).stdout;

Deno.test("-h has the everyday options and examples in at most 45 lines, and --help has all", async () => {
  let all = "";
  for (const command of [[], ...COMMANDS.map((name) => [name])]) {
    const brief = await helpOf(...command, "-h");
    assert.match(brief, /^Usage: vfd[^]*\nExamples:\n/);
    assert.ok(brief.trimEnd().split("\n").length <= 45, brief);
    all += await helpOf(...command, "--help");
  }
  for (const flag of EVERYDAY_FLAGS) assert.ok(all.includes(`${flag} `), flag);
  assert.doesNotMatch(await helpOf("tail", "-h"), /--boot-wait/);
  assert.match(await helpOf("tail", "--help"), /^Lines:[^]*^Input:[^]*^Module:[^]*^Real module:[^]*--boot-wait/m);
});

Deno.test("run --help says what each statement does, and what a PLACE is", async () => {
  const help = await helpOf("run", "--help");
  for (const keyword of STATEMENTS.keys()) assert.match(help, new RegExp(`^  ${keyword}\\b.* {2}\\w+.+`, "m"));
  assert.match(help, /A PLACE is/);
});

testWith(["tar"], "the examples of run and send work as they are written", async () => {
  using folder = scratch();
  const here = place(folder);
  await using _display = await here.share("serve");
  const lines = (await helpOf("run", "-h") + await helpOf("send", "-h")).match(/(?<=^ {2})vfd .*/gm);
  assert.ok(lines.length > 6);
  for (const line of lines) {
    const env = { ...folder.env, VFD_NAME: here.name[1] };
    const { code, stderr } = await run(["sh", "-c", line], { env, cwd: folder.path });
    assert.equal(code, 0, `${line}\n${stderr}`);
  }
});
