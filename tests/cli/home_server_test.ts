// The page on a home server, with stand-ins for systemd, cron and the journal. tests/systemd/ has the real ones.
import assert from "node:assert/strict";
import { blocksOf } from "../support/documented.ts";
import { rowsOf } from "../support/modules.ts";
import { eventually, ROOT, run, scratch, startServer, testWith } from "../support/process.ts";
import { plugInModule } from "../support/pty.ts";

const blocksIn = (language) => blocksOf("docs/home_server.md", language);
const [UNIT] = blocksIn("ini");

testWith(["systemd-analyze", "LCDd"], "the pages' units are the examples, and systemd takes them", async () => {
  const paths = ["vfd", "vfd-port", "vfd-lcdd"].map((name) => `${ROOT}/examples/${name}.service`);
  assert.deepEqual(
    paths.map((path) => Deno.readTextFileSync(path).replace(/^#.*\n/, "")),
    [UNIT, ...blocksOf("docs/other_programs.md", "ini").slice(0, 2)],
  );
  const { code, stdout, stderr } = await run(["systemd-analyze", "verify", ...paths]);
  assert.deepEqual([code, /vfd/.test(stdout + stderr)], [0, false], stderr);
});

testWith(["stty", "df"], "the page's commands give a display that lasts through a restart", async () => {
  using home = scratch();
  const began = Date.now() / 1000;
  await using module = plugInModule(home.file("port"), "cd5220");
  const atHome = (text) => text.replaceAll("/home/pi", home.path).replace("/usr/local/bin", home.file(".deno/bin"));
  const script = (name, body) => Deno.writeTextFileSync(home.file(name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  const base = { XDG_RUNTIME_DIR: home.path, VFD_NAME: `test-${crypto.randomUUID().slice(0, 8)}` };
  const shell = async (line, env, status = 0) => {
    const result = await run(["/bin/sh", "-c", line], { cwd: ROOT, env: { ...base, ...env } });
    assert.equal(result.code, status, `${line}: ${result.stderr}`);
    return result.stdout;
  };

  const [install, , ports, , clock, morning] = blocksIn("sh");
  Deno.mkdirSync(home.file(".deno/bin"), { recursive: true });
  Deno.symlinkSync(Deno.execPath(), home.file(".deno/bin/deno"));
  const PATH = atHome("/usr/local/bin:/usr/bin:/bin");
  await shell(install.split("\n")[0], { PATH, DENO_INSTALL_ROOT: home.file(".deno") });
  await shell(ports, { PATH });
  const record = JSON.stringify({ MESSAGE: "started", PRIORITY: "6" });
  script(".deno/bin/journalctl", `echo "$@" >> ${home.file("since")}; echo '${record}'; exec sleep 600`);
  script("backup.sh", "echo 'error: disk full'; exit 2");

  const command = /^ExecStart=(.*)$/m.exec(UNIT.replaceAll("\\\n", " "))[1].replace(/\/dev\/serial\S+/, module.path);
  const startUnit = () =>
    startServer(["/bin/sh", "-c", `exec ${command}`], { env: { ...base, PATH, STATE_DIRECTORY: home.path } });
  const sees = (pattern) => eventually(() => assert.match(rowsOf(module.glass()).join("\n"), pattern));
  {
    await using service = startUnit();
    await sees(/started/);
    await shell(clock, { PATH });
    const [cronPath, ...jobs] = atHome(blocksIn("crontab")[0]).split("\n").filter((line) => /^[^#]/.test(line));
    for (const job of jobs) {
      const line = job.replace(/^(\S+ ){5}/, "");
      await shell(line, { PATH: cronPath.replace("PATH=", "") }, /backup/.test(job) ? 2 : 0);
    }
    await sees(/^\n$/);
    await shell("vfd send --dim 100", { PATH });
    assert.equal((await service.finish("SIGTERM")).code, 143);
    await sees(/^Server is down\n$/);
  }

  await using _service = startUnit();
  await sees(/^ +\d\d:\d\d\n!backup/);
  await sees(/^Use% +Avail\n *\d+%/);
  const [boot, stop] = Deno.readTextFileSync(home.file("since")).match(/(?<=--since @)\d+/g).map(Number);
  assert.ok(Math.abs(Date.now() / 1000 - Deno.osUptime() - boot) < 5 && stop >= began - 2, `${boot} ${stop}`);
  // ssh has tests of its own. This stand-in runs the far command here.
  script(".deno/bin/ssh", 'while [ "$1" != pi@shelf ]; do shift; done; shift; exec "$@"');
  const answers = await shell(`set -e\n${morning}`, { PATH }, 1);
  assert.match(answers, /^\S+ \S+ error .*disk full\n\S+ \S+ error backup: failed \(2\) in \d+s\nwrong/);
  assert.match(answers, /^pages +disk/m);
});
