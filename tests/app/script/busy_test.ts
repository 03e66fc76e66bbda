// Whatever a script holds, it takes its slices of time as a log does.
import assert from "node:assert/strict";
import { eventually, scratch, start, testWith } from "../../support/process.ts";
import { place } from "../../support/sharing.ts";

const ENDLESS = [
  "echo 'row 1 busy'; yes oops",
  "echo 'row 1 busy'; yes '# a comment'",
  "printf 'row 1 busy\\nframe\\nrepeat 1000000\\nrepeat 1000000\\nrow 2 x\\nend\\nend\\nend\\n'",
];

testWith(["yes"], "a display answers, and takes a job's failure, while a sender's script never ends", async () => {
  for (const producer of ENDLESS) {
    using folder = scratch();
    const here = place(folder);
    await using _display = await here.share("serve");
    await using _sender = start(
      ["bash", "-c", `exec vfd send --script ${here.name.join(" ")} < <(${producer})`],
      folder,
    );
    await eventually(async () => assert.equal((await here.rows())[0], "busy"));
    await here.vfd(["send", "--job", "backup", "--exec", "exit 3"]);
    assert.match((await here.vfd(["mirror", "--status"])).stdout, /backup.*failed/);
  }
});

testWith(["yes"], "a signal ends such a script", async () => {
  for (const producer of ENDLESS) {
    using folder = scratch();
    await using running = start(["bash", "-c", `exec vfd run < <(echo oops; ${producer})`], folder);
    await eventually(() => assert.match(running.stderr, /oops/));
    assert.equal((await running.finish("SIGTERM")).code, 143);
  }
});
