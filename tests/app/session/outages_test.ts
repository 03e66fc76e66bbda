// Parts of a running display that stall, die and come back.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { libc, openDevice, readNow } from "../../../src/host/libc.ts";
import { toJson } from "../../../src/render/print_forms.ts";
import { fakeTerminal } from "../../support/fake_terminal.ts";
import { rowsOf, SEEDED } from "../../support/modules.ts";
import { eventually, exists, pause, run, scratch, testWith, trimmed } from "../../support/process.ts";
import { plugInModule, setFlow } from "../../support/pty.ts";
import { place } from "../../support/sharing.ts";
import { openShell, SHELL } from "../../support/tmux.ts";

const TOOLS = ["setsid", "stty", "mkfifo"];

/** A named pipe that is read, until it is told to be full. */
async function namedPipe(path) {
  await run(["mkfifo", path]);
  const [c, buffer] = [libc(), new Uint8Array(65_536)];
  const descriptor = openDevice(c, path);
  const pipe = {
    text: "",
    isStalled: false,
    setFlow(flows) {
      pipe.isStalled = !flows;
      while (!flows && c.write(descriptor, buffer.fill(0x0a), 64n) > 0);
    },
    [Symbol.dispose]: () => (clearInterval(timer), c.close(descriptor)),
  };
  const timer = setInterval(() => {
    if (!pipe.isStalled) pipe.text += new TextDecoder().decode(readNow(c, descriptor, buffer));
  }, 10);
  return pipe;
}

async function assertEnds(promise) {
  let hasEnded = false;
  promise.then(() => hasEnded = true);
  await eventually(() => assert.ok(hasEnded, "it did not end"));
  return promise;
}

const REDIRECTS = [
  "2> errors",
  "--explain 2> errors",
  "--explain > output 2> errors",
  "--explain --print text > output 2> errors",
];
const EVENTS = ["port", "unplug", "terminal", "output", "errors", "recording", "sender", "viewer", "kill"];
/** One of these follows each event. */
const COMMANDS = ["--dim 0", "--dim 30", "--dim 100", "--dim 100", "--alert --for 1h door", "--dismiss", "--dismiss"];
const PLANS = await fc.sample(fc.array(fc.constantFrom(...EVENTS), { minLength: 10, maxLength: 10 }), {
  ...SEEDED,
  numRuns: 4,
});

const commandsFor = (index) => fc.sample(fc.constantFrom(...COMMANDS), { seed: SEEDED.seed + index, numRuns: 10 });

const ALL_STALLED = ["terminal", "port", "errors", "recording", "viewer", "sender"];

[...PLANS, ALL_STALLED].forEach((events, index) => {
  testWith(
    TOOLS,
    `a send is answered and one SIGTERM ends vfd, with ${REDIRECTS[index % 4]}, after: ${events}`,
    async () => {
      using folder = scratch();
      await using opened = new AsyncDisposableStack();
      const here = place(folder);
      const plugIn = () => opened.use(plugInModule(folder.file("port"), "cu16029"));
      let module = plugIn();
      const pipes = {};
      for (const name of ["output", "errors", "recording"]) {
        pipes[name] = opened.use(await namedPipe(folder.file(name)));
      }
      const command = `vfd serve -m cu16029 --serial port --record recording ${here.name.join(" ")} ${
        REDIRECTS[index % 4]
      }`;
      const terminal = opened.use(
        fakeTerminal(
          folder,
          `stty -g > before; sh -c 'echo $$ > pid; exec ${command}'; echo $? > status; stty -g > after`,
          {},
        ),
      );
      await eventually(here.rows);
      const pid = Number(Deno.readTextFileSync(folder.file("pid")));
      opened.defer(() => exists(folder.file("status")) || Deno.kill(pid, "SIGKILL"));

      const [stalled, clients] = [new Set(), []];
      const toggle = (name) => stalled.delete(name) || !stalled.add(name);
      const freeze = async (input, ...args) => {
        const client = opened.use(here.start(...args));
        await client.write(input);
        await pause(700);
        client.kill("SIGSTOP");
        clients.push(client);
      };
      const commands = await commandsFor(index);
      let dim = 100;
      let alerts = 0;
      for (const [step, event] of events.entries()) {
        if (event in pipes) pipes[event].setFlow(toggle(event));
        if (event === "terminal") setFlow(terminal.slave, toggle(event));
        if (event === "port" && module) setFlow(module.slave, toggle(event));
        if (event === "unplug") {
          module = module ? await module[Symbol.asyncDispose]() : (stalled.delete("port"), plugIn());
        }
        if (event === "sender") {
          await freeze("ticker 1 a ticker that is long enough to move\nbar 2 1", "send", "--script");
        }
        if (event === "viewer") {
          await freeze("", "mirror");
        }
        if (event === "kill") { for (const client of clients.splice(0)) await client.finish("SIGKILL"); }
        const words = commands[step].split(" ");
        if (words[0] === "--dim") dim = Number(words[1]);
        else alerts = Math.max(0, alerts + (words[0] === "--alert" ? 1 : -1));
        for (const args of [words, [`step ${step}`]]) {
          const { code, stderr } = await assertEnds(here.vfd(["send", ...args]));
          assert.equal(code, 0, stderr);
        }
        const seen = async () => JSON.parse((await here.vfd(["mirror", "--once", "--print", "json"])).stdout);
        const { on, brightness, rows } = await seen();
        assert.deepEqual([on, brightness], [dim > 0 || alerts > 0, dim === 100 ? 100 : 25]);
        if (on) assert.ok(trimmed(rows).includes(alerts > 0 ? "door" : `step ${step}`));
        if (module && !stalled.has("port")) {
          await eventually(async () => assert.deepEqual(JSON.parse(toJson(module.glass(), [])), await seen()));
        }
      }

      Deno.kill(pid, "SIGTERM");
      await assertEnds(terminal.exited);
      const [before, after, status] = ["before", "after", "status"].map((name) =>
        Deno.readTextFileSync(folder.file(name))
      );
      assert.deepEqual([after, status, exists(here.socket)], [before, "143\n", false]);
      if (stalled.has("terminal")) return;
      await eventually(() =>
        assert.ok(terminal.output.lastIndexOf("\x1b[?25h") >= terminal.output.lastIndexOf("\x1b[?25l"))
      );
    },
  );
});

for (const part of ["output", "errors", "recording"]) {
  testWith(TOOLS, `a shared display goes on when its ${part} is not read, and loses none of it`, async () => {
    using folder = scratch();
    const here = place(folder);
    using pipe = await namedPipe(folder.file(part));
    const flags = {
      output: "--explain > output",
      errors: "--explain --print text 2> errors",
      recording: "--record recording",
    };
    await using terminal = fakeTerminal(
      folder,
      `echo $$ > pid; exec vfd serve ${here.name.join(" ")} ${flags[part]}`,
      {},
    );
    await eventually(here.rows);
    using _ = { [Symbol.dispose]: () => Deno.kill(Number(Deno.readTextFileSync(folder.file("pid"))), "SIGTERM") };
    pipe.setFlow(false);
    for (const text of "AB") assert.equal((await assertEnds(here.vfd(["send", text]))).code, 0);
    pipe.setFlow(true);
    await eventually(() => assert.match(pipe.text, /data 41[^]*data 42/));
    await eventually(() => assert.match(pipe.text + terminal.output, /has taken nothing for 3 s/));
  });
}

testWith(["/dev/full"], "a shared display outlives its recording, and fails at the end", async () => {
  using folder = scratch();
  const here = place(folder);
  await using owner = await here.share("serve", "--record", "/dev/full");
  assert.equal((await here.vfd(["send", "alive"])).code, 0);
  const { code, stderr } = await owner.finish("SIGTERM");
  assert.deepEqual([code, /no space left.*going on without it/.test(stderr)], [1, true]);
});

testWith(
  [...SHELL, "stty"],
  "a stalled port shows on the status line, is repainted, and does not keep q from working",
  async () => {
    await using shell = await openShell();
    await using module = plugInModule(shell.folder.file("port"), "cu16029");
    const log = shell.folder.file("a.log", "one\n");
    const append = (line) => Deno.writeTextFileSync(log, `${line}\n`, { append: true });
    await shell.type("vfd -m cu16029 --style text --serial port a.log");
    await eventually(() => assert.equal(rowsOf(module.glass())[0], "one"));
    setFlow(module.slave, false);
    append("two");
    await shell.see(/port stalled/);
    append("café");
    await shell.see(/café/);
    setFlow(module.slave, true);
    await eventually(() => assert.deepEqual(rowsOf(module.glass()), ["two", "café"]));
    setFlow(module.slave, false);
    append("four");
    await shell.see(/four/);
    await shell.keys("q");
    assert.equal(await shell.seeRestored(), 0);
  },
);

testWith(SHELL, "one Ctrl-C lets a long save go on, and a second ends it", async () => {
  await using shell = await openShell();
  shell.folder.file(
    "a.vfd",
    "repeat 3000\nfill 0 0 128 64\nsleep 20ms\nclear\nsleep 20ms\nend\nprint x\nrepeat 1000000000\nend",
  );
  await shell.type("vfd run -m gu128x64 a.vfd --print json --save a.gif --record out.vfd > /dev/null");
  await eventually(() =>
    assert.ok(Deno.readTextFileSync(shell.folder.file("out.vfd")).split("sleep 20ms").length > 6000)
  );
  await shell.keys("C-c");
  await shell.see(/saving a\.gif/);
  await pause(3500);
  await shell.see(/saving a\.gif/);
  await shell.keys("C-c");
  assert.equal(await shell.seeRestored(), 130);
  assert.ok(!exists(shell.folder.file("a.gif")));
});
