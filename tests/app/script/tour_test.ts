import { testWith } from "../../support/process.ts";
import { openShell, SHELL } from "../../support/tmux.ts";

testWith(SHELL, "the tour ends by saying what to try next", async () => {
  await using shell = await openShell();
  await shell.type("clear; vfd demo");
  for (const model of ["gu140x32", "cu20045", "fu209", "gu128x64"]) await shell.see(new RegExp(model));
  await shell.see(/Next, try:\n +echo Hello \| vfd/);
});
