import assert from "node:assert/strict";
import { decode } from "fast-png";
import { listPorts } from "../../src/host/ports/port_list.ts";
import { MODEL_IDS } from "../support/modules.ts";
import {
  eventually,
  exists,
  latin1,
  printedRows,
  ROOT,
  rowsFrom,
  run,
  scratch,
  startVfd,
  testWith,
  vfd,
} from "../support/process.ts";

Deno.test("the two manifests agree on the version", async () => {
  assert.equal(
    (await vfd(["--version"])).stdout.trim(),
    JSON.parse(Deno.readTextFileSync(`${ROOT}/package.json`)).version,
  );
});

Deno.test("a wrong call exits 2 with its cause and cure in two lines at most", async () => {
  const calls = {
    "--nope": /unknown option '--nope'/,
    "--stlye text": /Did you mean --style/,
    "--style big": /big.*\n.*Use auto, photo, half/,
    "--hold 5": /--hold.*\n.*duration/,
    "--pace 5": /--pace/,
    "--encoding klingon": /unknown encoding/,
    "--baud 9600": /needs a port/,
    "--name ../x": /cannot be a display's name/,
    "--save x.jpg": /\.png, \.gif or \.cast/,
    "-m": /argument missing/,
    "-m fu209 --print pbm": /segments/,
    "mirorr": /Did you mean "vfd mirror"/,
    "help nope": /unknown command "nope"/,
    "run a b": /too many arguments/,
    "run a -e clear": /not both/,
    "raw -m fu209 --wire ezio": /cannot drive fu209/,
    "mirror -- -oProxyCommand=x": /cannot be a host/,
    "demo nope": /no demo named/,
    "completions tcsh": /bash, zsh, fish/,
  };
  for (const [call, message] of Object.entries(calls)) {
    const { code, stdout, stderr } = await vfd(call.split(" "));
    assert.match(stderr, message);
    assert.match(stderr, /^vfd: .*\n( {5}.*\n)?$/);
    assert.deepEqual([code, stdout], [2, ""], call);
  }
});

Deno.test("-m wins over a script's model, and that over VFD_MODEL; options may come before the command", async () => {
  const model = async (args, stdin) =>
    JSON.parse((await vfd([...args, "--print", "JSON"], { stdin, env: { VFD_MODEL: "m0216" } })).stdout).model;
  assert.deepEqual([
    await model(["run"], ""),
    await model(["run"], "model FU209"),
    await model(["-m", "cu16029", "run"], "model fu209"),
  ], ["m0216", "fu209", "cu16029"]);
});

Deno.test("models lists them all, and without a terminal a log is printed as plain art", async () => {
  assert.deepEqual(printedRows(await vfd(["models"])).slice(1).map((line) => line.split(" ")[0]), MODEL_IDS);
  assert.match((await vfd([], { stdin: "hi" })).stdout, /^╭─+╮\n[│ ▀-▟\n]+╰─+ CU20045SCPB-U2J ─+╯\n$/);
});

Deno.test("a warning names its place, once a kind, and fails the run only with --strict", async () => {
  const misuse = (...flags) => vfd(["raw", "--print", "text", ...flags], { stdin: "ab\x01\x02c" });
  const [lenient, strict] = [await misuse(), await misuse("--strict")];
  assert.deepEqual([lenient.code, lenient.stderr], [0, "vfd: warning: byte 3: unknown control code 01\n"]);
  assert.deepEqual([strict.code, printedRows(strict)], [1, ["abc", ""]]);
});

Deno.test("--explain gives each cycle its meaning, and keeps out of --print's way", async () => {
  const args = ["run", "-m", "cu16029", "-e", "cmd C0", "-e", "data 41", "--explain"];
  const wanted = /^cmd C0 {2}set DD RAM address: row 2, column 1\ndata 41 {2}write "A" at row 2, column 1$/m;
  assert.match((await vfd(args)).stdout, wanted);
  const printed = await vfd([...args, "--print", "text"]);
  assert.match(printed.stderr, wanted);
  assert.deepEqual(printedRows(printed), ["", "A"]);
});

Deno.test("a script file is checked whole before anything is sent, and a pipe runs as it arrives", async () => {
  using folder = scratch();
  const record = ["--record", folder.file("out.vfd")];
  const checked = await vfd(["run", folder.file("bad.vfd", "print a\nimage none.png\n"), "-m", "gu128x64", ...record]);
  assert.match(checked.stderr, /bad\.vfd:2:1: cannot show none\.png: no such file/);
  assert.ok(!exists(record[1]));
  await using piped = startVfd(["run", ...record]);
  await piped.write("print A\n");
  await eventually(() => assert.match(Deno.readTextFileSync(record[1]), /data 41\n/));
  await piped.finish("SIGKILL");
  assert.deepEqual(await rowsFrom(["run", record[1]]), ["A", ""]);
});

Deno.test("--record works with logs and raw bytes, and refuses to overwrite its input", async () => {
  using folder = scratch();
  const recording = folder.file("out.vfd");
  for (const [command, stdin] of [["tail", "one\ncafé\n"], ["raw", latin1("\xfe\x28\xfe\xc0hi")]]) {
    const rows = await rowsFrom([command, "-m", "m0216", "--record", recording], { stdin });
    assert.deepEqual(await rowsFrom(["run", recording]), rows);
    assert.notEqual(rows[1], "");
  }
  const before = Deno.readTextFileSync(recording);
  Deno.symlinkSync(recording, folder.file("link"));
  for (
    const call of [
      "vfd run out.vfd --record link",
      "vfd run --record out.vfd < out.vfd",
      "vfd out.vfd --record ./out.vfd",
    ]
  ) {
    const { code, stderr } = await run(["sh", "-c", call], { cwd: folder.path, env: folder.env });
    assert.deepEqual([code, /overwrite its own input/.test(stderr), Deno.readTextFileSync(recording)], [
      2,
      true,
      before,
    ]);
  }
});

Deno.test("--wire without a port keeps to what the wire carries", async () => {
  const onPlain = (statement) => vfd(["run", "--wire", "plain", "--explain", "-e", statement]);
  assert.match((await onPlain("row 2 x")).stdout, /^data 0A {2}LF/m);
  assert.match((await onPlain("cmd 28")).stderr, /cannot carry "cmd 28"/);
});

Deno.test("--print prints on a signal, even from a loop that never sleeps", async () => {
  using folder = scratch();
  for (const [signal, status] of [["SIGINT", 130], ["SIGTERM", 143]]) {
    const recording = folder.file(signal);
    await using busy = startVfd([
      "run",
      "--print",
      "text",
      "--record",
      recording,
      "-e",
      "repeat 1000000000",
      "-e",
      "row 1 A",
      "-e",
      "end",
    ]);
    await eventually(() => assert.match(Deno.readTextFileSync(recording), /data 41/));
    const result = await busy.finish(signal);
    assert.deepEqual([result.code, printedRows(result)], [status, ["A", ""]]);
  }
});

Deno.test("--save writes a PNG with lit dots and bloom, a GIF and a cast", async () => {
  using folder = scratch();
  const save = async (name) => {
    await rowsFrom(["run", "-m", "fu209", "-e", "type 88", "-e", "sleep 2s", "--save", folder.file(name)]);
    return Deno.readFileSync(folder.file(name));
  };
  const { width, data } = decode(await save("a.PNG"));
  const greens = new Set(data.filter((_, index) => index % 3 === 1));
  assert.ok(width === 1600 && greens.has(255) && greens.size > 120);
  const gif = Buffer.from(await save("a.gif")).toString("latin1");
  assert.ok(gif.startsWith("GIF89a") && gif.endsWith(";"));
  assert.deepEqual(gif.split("\x21\xf9\x04").slice(1).map((frame) => frame.charCodeAt(1)), [10, 210]);
  const [header, ...events] = new TextDecoder().decode(await save("a.cast")).trim().split("\n").map((line) =>
    JSON.parse(line)
  );
  assert.deepEqual([header.version, events.map(([time]) => time)], [2, [0, 0, 0.1, 2.2]]);
});

testWith(
  ["bash", "/dev/full"],
  "a full disk is named, and a failed save leaves the old file and nothing else",
  async () => {
    using folder = scratch();
    const shell = (call) => run(["bash", "-c", call], { cwd: folder.path, env: folder.env });
    for (
      const call of [
        "vfd models > /dev/full",
        "echo x | vfd > /dev/full",
        "echo x | vfd --tee > /dev/full",
        "echo x | vfd --record /dev/full",
      ]
    ) {
      const { code, stderr } = await shell(call);
      assert.deepEqual([code, /no space left/.test(stderr)], [1, true], call);
    }
    folder.file("old.png", "old");
    const { code, stderr } = await shell("trap '' XFSZ; ulimit -f 20; vfd run -e 'print x' --save old.png");
    assert.match(stderr, /cannot save old\.png/);
    assert.deepEqual([code, Deno.readTextFileSync(folder.file("old.png"))], [1, "old"]);
    assert.deepEqual([...Deno.readDirSync(folder.path)].map(({ name }) => name).sort(), ["bin", "old.png"]);
  },
);

testWith(["bash"], "a closed pipe ends each command quietly", async () => {
  using folder = scratch();
  for (const call of ["yes | vfd --tee", "yes | vfd raw --explain", "vfd demo", "vfd --help", "vfd completions zsh"]) {
    const { stderr } = await run(["bash", "-c", `{ ${call}; echo "status $?" >&2; } | true`], { env: folder.env });
    assert.equal(stderr.replace(/^yes: .*\n/m, ""), "status 0\n", call);
  }
});

Deno.test("--tee passes every byte on, even what it cannot show", async () => {
  const noise = Uint8Array.from({ length: 1_000_000 }, (_, index) => index * 7919 % 256);
  for (const stdin of [noise, Uint8Array.from([0x1f, 0x8b, 8, ...noise.subarray(0, 9999)])]) {
    const { code, bytes } = await vfd(["--tee"], { stdin });
    assert.deepEqual([code, Buffer.compare(bytes, stdin)], [0, 0]);
  }
});

Deno.test("--pace takes a duration or none, and never a file", async () => {
  using folder = scratch();
  const [log, recording] = [folder.file("a.log", "a\nb\n"), folder.file("out.vfd")];
  for (const [pace, sleep] of [[[], 1000], [["80ms"], 80]]) {
    await rowsFrom(["-m", "fu209", "--record", recording, "--pace", ...pace, log]);
    assert.match(Deno.readTextFileSync(recording), new RegExp(`data 41\nsleep ${sleep}ms\n.*\ndata 42\n`));
  }
});

Deno.test("every example script runs cleanly, and the tour takes about 25 seconds", async () => {
  using folder = scratch();
  const scripts = [...Deno.readDirSync(`${ROOT}/examples`)].filter(({ name }) => name.endsWith(".vfd"))
    .map(({ name }) => ["run", `${ROOT}/examples/${name}`]);
  assert.ok(scripts.length > 0);
  for (const args of [...scripts, ...MODEL_IDS.map((model) => ["demo", "hello", "-m", model])]) {
    const { code, stdout, stderr } = await vfd([...args, "--strict", "--print", "text"]);
    assert.deepEqual([code, stderr, /\S/.test(stdout)], [0, "", true]);
  }
  await rowsFrom(["demo", "--strict", "--save", folder.file("tour.cast"), "--style", "text"]);
  const cast = Deno.readTextFileSync(folder.file("tour.cast"));
  assert.match(cast, /GU140X32[^]*CU20045S[^]*disk full[^]*FU209S[^]*GU128X64-/);
  assert.ok(Math.abs(JSON.parse(cast.trim().split("\n").at(-1))[0] - 25) < 2);
});

testWith(["bash"], "the shebang line works", async () => {
  using folder = scratch();
  const options = { cwd: folder.path, env: folder.env };
  assert.match((await run([`${ROOT}/examples/hello.vfd`, "--print", "text"], options)).stdout, /I ⓪ VFD/);
});

Deno.test("selftest ends on each datasheet's test pattern, or the font", async () => {
  const last = async (model) => (await rowsFrom(["selftest", "--strict", "-m", model])).join("\n");
  assert.match(await last("cu16029"), /^[⓪①]{16}\n[⓪①]{16}$/);
  assert.equal(await last("fu209"), "LMNOPQRSTUVWXYZ[\\]^_");
  assert.match(await last("cu40026"), /^pqrs[^]*ﾝﾞﾟ$/);
  assert.match(await last("m0216"), /ΩüΣπ/);
  assert.match(await last("gu128x64"), /█/);
});

Deno.test("ports are listed by their stable names, without UARTs that are not there", () => {
  using folder = scratch();
  for (const path of ["dev/serial/by-id", "sys/class/tty/ttyS1"]) {
    Deno.mkdirSync(folder.file(path), { recursive: true });
  }
  for (const name of ["ttyUSB0", "ttyS0", "ttyS1", "tty1", "null"]) folder.file(`dev/${name}`, "");
  folder.file("sys/class/tty/ttyS1/type", "0\n");
  Deno.symlinkSync("../../ttyUSB0", folder.file("dev/serial/by-id/usb-adapter"));
  assert.deepEqual(listPorts(folder.path).map(({ path }) => path.slice(folder.path.length)), [
    "/dev/serial/by-id/usb-adapter",
    "/dev/ttyS0",
  ]);
});

Deno.test("wrong first guesses are told the right way", async () => {
  for (
    const [args, code, hint] of [
      [["Hello world"], 1, /echo 'Hello world' \| vfd/],
      [["missing.log"], 1, /Check the path\.$/m],
      [["run", "center 1 Hi"], 1, /-e 'center 1 Hi'/],
      [[`${ROOT}/examples/hello.vfd`], 0, /vfd run .*hello\.vfd/],
      [["-m", "HD44780"], 2, /Choose cu16029, m0216, cu20025, cu20045 or cu40025\./],
      [["-m", "20x4"], 2, /Choose cu20045 or ba66\./],
      [["-m", "1602"], 2, /Choose cu16029 or m0216\./],
      [["--name", "a"], 0, /--name does nothing without --share/],
    ]
  ) {
    const result = await vfd(args, { stdin: "" });
    assert.equal(result.code, code, result.stderr);
    assert.match(result.stderr, hint);
  }
});
