// What the status line advises in a terminal that is too small.
import assert from "node:assert/strict";
import { testWith } from "../../support/process.ts";
import { openShell, SHELL } from "../../support/tmux.ts";

testWith(SHELL, "where the terminal is too small for dots, the status line names a model that would fit", async () => {
  await using shell = await openShell({ columns: 110, rows: 10 });
  await shell.type(`clear; vfd ${shell.folder.file("a.log", "one\n")}`);
  const [, model] = /(\w+) would fit as dots/.exec(await shell.see(/one[^]*would fit as dots/));
  await shell.keys("q");
  await shell.seeRestored();
  await shell.type(`clear; vfd -m ${model} a.log`);
  assert.doesNotMatch(await shell.see(new RegExp(`${model} +1 line`)), /one|would fit/i);
});
