import assert from "node:assert/strict";
import { run, scratch, testWith } from "../support/process.ts";
import { openShell, SHELL } from "../support/tmux.ts";

const TYPED = [
  ["vfd self", "selftest"],
  ["vfd --the", "--theme"],
  ["vfd run -m gu12", "gu128x64"],
  ["vfd mirror --rem", "--remote-vfd"],
  ["vfd demo he", "hello"],
  ["vfd run some", "some.vfd"],
];

const SHELLS = {
  bash: "source <(vfd completions bash)",
  zsh: "autoload compinit; compinit -uD; source <(vfd completions zsh)",
};

for (const [name, setUp] of Object.entries(SHELLS)) {
  testWith([...SHELL, name], `${name} completes commands, options, their values and files`, async () => {
    await using shell = await openShell();
    shell.folder.file("some.vfd", "");
    if (name === "zsh") await shell.type("exec zsh -f");
    await shell.type(`${setUp}; echo ready$?`);
    await shell.see(/ready0/);
    for (const [typed, completed] of TYPED) {
      await shell.keys("C-u", typed, "Tab");
      await shell.see(new RegExp(`${typed.replace(/\S+$/, completed)}\\s*$`));
    }
  });
}

testWith(["fish"], "fish completes commands, options, their values and files", async () => {
  using folder = scratch();
  folder.file("some.vfd", "");
  const asked = TYPED.map(([typed]) => `complete -C '${typed}' | head -n 1 | cut -f 1`).join("; ");
  const { stdout } = await run(["fish", "--no-config", "-c", `vfd completions fish | source; ${asked}`], {
    cwd: folder.path,
    env: folder.env,
  });
  assert.deepEqual(stdout.trim().split("\n"), TYPED.map(([, completed]) => completed));
});
