// After a failure, the whole story is in sight.
import assert from "node:assert/strict";
import { newLog } from "../../support/modules.ts";
import { eventually, run, testWith } from "../../support/process.ts";
import { place } from "../../support/sharing.ts";
import { openShell, SHELL } from "../../support/tmux.ts";

const APP = `
import logging, sys
logging.basicConfig(stream=sys.stdout, level=logging.INFO, format="%(asctime)s %(levelname)s %(message)s")
def look_up_cart():
    return {}["cart"]
for number in range(30): logging.info("calm %d", number)
try:
    try: look_up_cart()
    except KeyError as error: raise ValueError("no cart") from error
except ValueError: logging.exception("Exception on /pay")
for number in range(30): logging.info("calm again %d", number)
`;
const WHOLE =
  /Exception on \/pay\n.*Traceback[^]*look_up_cart[^]*KeyError: 'cart'\n.*direct cause[^]*ValueError: no cart/;

for (const where of ["at the display", "in a mirror"]) {
  testWith([...SHELL, "python3"], `a traceback is found whole by any of its lines, ${where}`, async () => {
    await using shell = await openShell({ rows: 40 });
    const here = place(shell.folder);
    const log = shell.folder.file("app.log", (await run(["python3", shell.folder.file("app.py", APP)])).stdout);
    await using _far = where === "in a mirror" ? await here.share("--share", log) : undefined;
    await shell.type(`vfd ${_far ? `mirror ${here.name.join(" ")}` : log} --console --style text`);
    await shell.see(/calm again 29[^]* 1 error /);
    for (const keys of [["/KeyError", "Enter"], ["/look_up", "Enter"], ["/Exception on", "Enter"], ["l"]]) {
      await shell.keys(...keys);
      await eventually(async () => assert.doesNotMatch((await shell.see(WHOLE)).replace(/[^]*SCPB/, ""), /calm/));
      await shell.keys("Escape");
      await shell.see(/calm 29[^]*paused|ValueError[^]*calm again 0[^]*paused/);
      await shell.keys("End");
      await shell.see(/INFO calm again 29\n/);
    }
    if (!_far) return;
    for (const pattern of ["KeyError", "look_up", "Exception on"]) {
      const { stdout } = await here.vfd(["mirror", "--history", "--grep", pattern]);
      assert.deepEqual([WHOLE.test(stdout), /calm/.test(stdout)], [true, false]);
    }
    assert.deepEqual(JSON.parse((await here.vfd(["mirror", "--status", "--json"])).stdout).problems, [
      "ValueError: no cart",
    ]);
  });
}

testWith(
  [...SHELL, "gcc"],
  "a failed build leaves the compiler's excerpt above the panel, and a count of the rest",
  async () => {
    await using shell = await openShell({ rows: 40 });
    shell.folder.file("a.c", "int main(void) {\n  return missing;\n}\n");
    await shell.type("vfd --style text --exec 'echo before; gcc a.c || { seq 100 130; exit 1; }'");
    const screen = await shell.see(
      /a\.c:2:10: error:.*\n.*2 \| {3}return missing;\n +\| {10}\^~+\n[^]*\.\.\. and 1\d more lines\n▄/,
    );
    assert.doesNotMatch(screen, /^before/m);
    await shell.type("clear; vfd --tee --style text --exec 'gcc a.c'; echo over");
    assert.equal((await shell.see(/^over/m)).match(/return missing/g).length, 1);
  },
);

Deno.test("a trace is one error with its message, under any carrier, and two in a row are two", async () => {
  const python = `Traceback (most recent call last):\n  File "a.py", line 1, in f\n    g()\nKeyError: 'a'`;
  const traces = [
    `ERROR failed\n${python}\n\nDuring handling of the above exception, another exception occurred:\n\n${python}`,
    python,
    "ERROR failed\njava.lang.IllegalStateException: no\n\tat a.B.c(B.java:1)\nCaused by: java.io.IOException: disk\n\t... 3 more",
    "Error: outer\n    at f (a.js:1:2) {\n  [cause]: Error: inner\n      at g (a.js:3:4) {\n    code: 'E'\n  }\n}",
  ];
  for (const trace of traces) {
    for (const prefix of ["", "web-1  | ", "Mar  3 07:21:09 gate app[7]: "]) {
      const { log: { store }, add } = newLog("cu16029");
      // The journal leaves blank lines out.
      const text = `${(prefix.includes("app") ? trace.replace(/\n+/g, "\n") : trace).replace(/^/gm, prefix)}\n`;
      await add(text);
      assert.deepEqual([store.counts.errors, store.problems.all.length], [1, 1], text);
      await add(text);
      assert.equal(store.counts.errors, 2, text);
    }
  }
});
