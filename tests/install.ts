// Each way of installing, tried from outside the checkout. These need the npm registry, so `deno task test` leaves them out.
import assert from "node:assert/strict";
import process from "node:process";
import {
  eventually,
  exists,
  findTool,
  freePort,
  printedRows,
  ROOT,
  run,
  scratch,
  start,
  startServer,
  testWith,
} from "./support/process.ts";
import { tryExamples } from "./support/documented.ts";
import { openShell, SHELL } from "./support/tmux.ts";

async function succeed(command, options?) {
  const result = await run(command, options);
  assert.equal(result.code, 0, result.stderr);
  return result;
}

async function tryOut(vfd, folder, env = {}) {
  const options = { cwd: folder.path, env };
  const log = folder.file("a.log", "one\n2026-03-03 07:21:09 Привет\n");
  assert.deepEqual(printedRows(await succeed([vfd, log, "--print", "text"], options)), ["one", "Privet"]);
  assert.match((await succeed([vfd, "demo", "--save", "last.png"], options)).stdout, /GU128X64-800A/);
  assert.ok(exists(folder.file("last.png")));
  await succeed([vfd, "demo", "hello", "--save", "a.gif", "--color", "always"], options);
  assert.equal((await run([vfd, "--nope"], options)).code, 2);
  await using following = start([vfd, log, "--follow", "--print", "text", "--explain"], options);
  await eventually(() => assert.match(following.stderr, /write "P"/));
  const ended = await following.finish("SIGTERM");
  assert.deepEqual([ended.code, printedRows(ended)], [143, ["one", "Privet"]]);
}

/** The package's own Deno must do, so the PATH has nothing but Node, git and the basics. */
async function barePath(folder, tools = {}) {
  Deno.mkdirSync(folder.file("path"));
  Deno.symlinkSync(
    tools.node ?? (await succeed(["node", "-p", "process.execPath"])).stdout.trim(),
    folder.file("path/node"),
  );
  for (const tool of ["npm", "sh", "git", "sed", "basename", "uname", "nohup"]) {
    Deno.symlinkSync(tools[tool] ?? findTool(tool), folder.file(`path/${tool}`));
  }
  return folder.file("path");
}

/** Installs and runs it with an empty cache and no registry. Gives the command and its environment. */
async function installWithNpm(source, folder, flags = [], tools?) {
  const PATH = await barePath(folder, tools);
  await succeed(["npm", "install", "--global", "--prefix", folder.file("prefix"), ...flags, source], {
    cwd: folder.path,
    env: { PATH },
  });
  const env = {
    PATH,
    DENO_DIR: folder.file("cache"),
    NPM_CONFIG_REGISTRY: `http://127.0.0.1:${freePort()}/`,
    XDG_RUNTIME_DIR: folder.path,
  };
  await tryOut(folder.file("prefix/bin/vfd"), folder, env);
  return { vfd: folder.file("prefix/bin/vfd"), env };
}

async function pack(folder) {
  const { stdout } = await succeed(["npm", "pack", "--silent", "--pack-destination", folder.path], { cwd: ROOT });
  Deno.removeSync(`${ROOT}/dist`, { recursive: true });
  return folder.file(stdout.trim());
}

/** Gives the name of the program that the command's own process runs. */
async function outlivesHangUp({ vfd, env }) {
  const name = ["--name", `test-${crypto.randomUUID().slice(0, 8)}`];
  await using owner = startServer(["nohup", vfd, "serve", ...name], { env });
  await owner.whenUp(() => succeed([vfd, "send", "up", ...name], { env }));
  owner.kill("SIGHUP");
  await succeed([vfd, "send", "still up", ...name], { env });
  const { stdout } = await succeed(["ps", "-o", "comm=", "-p", String(owner.pid)]);
  assert.equal((await owner.finish("SIGTERM")).code, 143);
  return stdout.trim();
}

const NPM = ["npm", "node", "git", "nohup", "ps"];

Deno.test("deno install", async () => {
  using folder = scratch();
  await succeed([
    Deno.execPath(),
    "install",
    "-g",
    "-A",
    "--root",
    folder.file("root"),
    "--config",
    "deno.json",
    "-n",
    "vfd",
    "cli/main.ts",
  ], { cwd: ROOT });
  await tryOut(folder.file("root/bin/vfd"), folder);
});

testWith(NPM, "a packed tarball runs offline, with no Node between, and still runs when it is moved", async () => {
  using folder = scratch();
  const installed = await installWithNpm(await pack(folder), folder);
  assert.equal(await outlivesHangUp(installed), "deno");
  Deno.renameSync(folder.file("prefix"), folder.file("moved"));
  assert.match((await succeed([folder.file("moved/bin/vfd"), "--version"], { env: installed.env })).stdout, /^\d/);
});

testWith(NPM, "without install scripts the launcher does the same", async () => {
  using folder = scratch();
  assert.notEqual(await outlivesHangUp(await installWithNpm(await pack(folder), folder, ["--ignore-scripts"])), "deno");
});

for (const [npm, node, isLauncher] of [[10, 20, false], [12, 24, true]]) {
  testWith(NPM, `npm ${npm} builds a git URL as it installs it`, async () => {
    using folder = scratch();
    const nodePackage = `node-${process.platform}-${process.arch}`;
    await succeed(["npm", "install", "--prefix", folder.file("tools"), `npm@${npm}`, `${nodePackage}@${node}`]);
    const tools = {
      npm: folder.file("tools/node_modules/npm/bin/npm-cli.js"),
      node: folder.file(`tools/node_modules/${nodePackage}/bin/node`),
    };
    const installed = await installWithNpm(`git+file://${ROOT}`, folder, ["--allow-git=root"], tools);
    assert.equal(await outlivesHangUp(installed) !== "deno", isLauncher);
  });
}

/** Gives a real driver stand-ins for its two native modules. */
const REAL_DRIVER = `
import Module, { createRequire } from "node:module";
import { Decoder, Emulator, models, toArt, toPng, toText } from "vfd";
let time = 0;
const module = new Emulator("cu16029", { timing: true, now: () => time, onWarning: console.error });
const decoder = new Decoder("pcf8574");
const bus = { sendByteSync: (_, byte) => decoder.decode([byte]).forEach((cycle) => module.execute(cycle, time += 0.2)) };
const standIns = { "i2c-bus": { openSync: () => bus }, sleep: { usleep: (us) => time += us / 1000 } };
const load = Module._load;
Module._load = (name, ...more) => standIns[name] ?? load(name, ...more);
const lcd = new (createRequire(import.meta.url)("raspberrypi-liquid-crystal"))(1, 0x27, 16, 2);
time = 260;
lcd.beginSync();
lcd.printLineSync(0, "Hello from npm");
lcd.printLineSync(1, "unchanged");
console.log(toText(module.glass()).join("\\n"));
for (const { id } of models) {
  const each = new Emulator(id);
  for (const rows of [["Привет, Žluť ▲", "25°C ✓"], ["25°C ✓", "ｺﾝﾆﾁﾊ 北京"]]) each.show(rows);
  toArt(each.glass()), toText(each.glass()), await toPng(each.glass());
}
// Node 20 lacks much that Deno has, so each statement is run there.
const { Player, toGif } = await import("vfd");
const { readdirSync, readFileSync } = await import("node:fs");
const examples = "node_modules/vfd/examples/";
const readFile = (name) => name === "clip" ? Buffer.from("P5 1 1 255 A") : readFileSync(examples + name);
const scripts = readdirSync(examples).filter((name) => name.endsWith(".vfd")).map((name) => String(readFile(name)));
for (const script of [...scripts, "frame\\nwrap 1-2 \\ufffd é b\\nclock 3 big\\nend\\nicon 1 sun.pbm\\nvideo clip\\ndata 41 42"]) {
  const player = new Player(/^model (.*)/m.exec(script)?.[1] ?? "gu128x64", { readFile });
  toGif(await player.run(script), { width: 64 });
}`;

for (const from of ["a tarball", "a git URL"]) {
  testWith(
    NPM,
    `from ${from}, Node 20 and Deno import the library with its types, and a real driver writes to it`,
    async () => {
      using folder = scratch();
      const source = from === "a tarball" ? await pack(folder) : `git+file://${ROOT}`;
      const nodePackage = `node-${process.platform}-${process.arch}`;
      const [node, options] = [folder.file(`node_modules/${nodePackage}/bin/node`), { cwd: folder.path }];
      folder.file("package.json", '{ "type": "module" }');
      await succeed(["npm", "install", "--allow-git=root", "--omit=optional", source], options);
      const others = [`${nodePackage}@20`, "raspberrypi-liquid-crystal@1.20.0", "typescript@5"];
      await succeed(["npm", "install", "--allow-git=root", "--omit=optional", "--ignore-scripts", ...others], options);
      for (const command of [[node], [Deno.execPath(), "run", "-A"]]) await tryExamples(folder, command);
      const driven = await succeed([node, folder.file("driver.js", REAL_DRIVER)], options);
      assert.deepEqual([printedRows(driven), driven.stderr], [["Hello from npm", "unchanged"], ""]);
      folder.file("typed.ts", 'import { Emulator } from "vfd";\nnew Emulator("fu209").write("Hi");');
      const tsc = [node, "node_modules/typescript/bin/tsc", "--noEmit", "--strict", "--module", "nodenext", "typed.ts"];
      assert.match((await run(tsc, options)).stdout, /^typed.ts\(2,\d+\).*Uint8Array.*\n$/);
      assert.match((await run([Deno.execPath(), "check", "typed.ts"], options)).stderr, /Uint8Array/);
    },
  );
}

testWith(["node"], "where npm has no Deno, the launcher says what is needed", async () => {
  using folder = scratch();
  const node = (await succeed(["node", "-p", "process.execPath"])).stdout.trim();
  const systems = [
    ['Object.defineProperty(process, "arch", { value: "arm" })', /64-bit Raspberry Pi OS/],
    [
      `const fs = require("fs"), exists = fs.existsSync;
      fs.existsSync = (path) => path.includes("ld-musl") || exists(path);
      process.report.getReport = () => ({ header: {} });`,
      /apk add deno/,
    ],
  ];
  for (const [pretence, advice] of systems) {
    const { code, stderr } = await run([node, "-r", folder.file("as.cjs", pretence), `${ROOT}/bin/vfd`], {
      env: { PATH: folder.path },
    });
    assert.deepEqual([code, advice.test(stderr)], [1, true]);
  }
});

testWith(["node"], "on Windows the launcher leaves Ctrl-C to the console, and does not kill vfd", async () => {
  using folder = scratch();
  Deno.symlinkSync(Deno.execPath(), folder.file("bin/deno.exe"));
  const pretence = folder.file("as.cjs", 'Object.defineProperty(process, "platform", { value: "win32" })');
  await using launcher = start(["node", "-r", pretence, `${ROOT}/bin/vfd`, "--explain", "--print", "text"], {
    env: folder.env,
  });
  await launcher.write("A\n");
  await eventually(() => assert.match(launcher.stderr, /write "A"/));
  launcher.kill("SIGINT");
  await launcher.write("B\n");
  await eventually(() => assert.match(launcher.stderr, /write "B"/));
  assert.equal((await launcher.finish()).code, 0);
});

Deno.test("another Deno project imports the library, with no permissions", async () => {
  using folder = scratch();
  for (const [config, specifier] of [[{ links: [ROOT] }, "jsr:@vfd/vfd"], [{}, `${ROOT}/mod.ts`]]) {
    folder.file("deno.json", JSON.stringify(config));
    folder.file(
      "main.ts",
      `import { Emulator, toArt, toText } from "${specifier}";
      const module = new Emulator("fu209");
      module.show(["Привет"]);
      console.log(toText(module.glass())[0], toArt(module.glass()));`,
    );
    const { stdout } = await succeed([Deno.execPath(), "run", "--no-prompt", "--check", "main.ts"], {
      cwd: folder.path,
    });
    assert.match(stdout, /^PRIVET[^]*38;2;[^]*FU209SCPB/);
  }
});

testWith(["node", ...SHELL], "Ctrl-Z, fg and Ctrl-C work through the launcher", async () => {
  await using shell = await openShell();
  await shell.type(`node ${ROOT}/bin/vfd.cjs --style text ${shell.folder.file("a.log", "one\n")}`);
  await shell.see(/one[^]*q quit/);
  await shell.keys("C-z");
  await shell.see(/Stopped/);
  await shell.type("clear; fg");
  await shell.see(/^node .*\n[^]*one[^]*q quit/);
  await shell.keys("C-c");
  assert.equal(await shell.seeRestored(), 130);
  await shell.type(`clear; bash -c 'for i in 1 2; do node ${ROOT}/bin/vfd.cjs --style text a.log; done'`);
  await shell.see(/one[^]*q quit/);
  await shell.keys("C-c");
  assert.equal(await shell.seeRestored(), 130);
});
