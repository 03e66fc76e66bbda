// Running vfd and other programs in tests, and cleaning up after them.
import assert from "node:assert/strict";
import { join } from "node:path";

export const ROOT = join(import.meta.dirname, "..", "..");
export const VFD = [Deno.execPath(), "run", "-q", "-A", join(ROOT, "cli", "main.ts")];

/** The developer's own settings must not reach a test. */
export function environment(extra = {}) {
  const own =
    /^(VFD_|NO_COLOR|FORCE_COLOR|COLORTERM|COLUMNS|LC_|XTERM_|TMUX|SSH_|STY|ZELLIJ|VTE_|KONSOLE_|TERM_PROGRAM)/;
  const inherited = Object.entries(Deno.env.toObject()).filter(([name]) => !own.test(name));
  return { ...Object.fromEntries(inherited), LANG: "C.UTF-8", TERM: "xterm-256color", ...extra };
}

export const bytesOf = (content) => typeof content === "string" ? new TextEncoder().encode(content) : content;
export const latin1 = (text) => Uint8Array.from(text, (character) => character.charCodeAt(0));
export const quote = (word) => `'${word.replaceAll("'", `'\\''`)}'`;
export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** A running program. Leaving its scope kills it. */
export function start([program, ...args], { env, cwd } = {}) {
  const options = {
    args,
    cwd,
    env: environment(env),
    clearEnv: true,
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  };
  const child = new Deno.Command(program, options).spawn();
  const stdin = child.stdin.getWriter();
  const chunks = { stdout: [], stderr: [] };
  const reading = Object.keys(chunks).map(async (name) => {
    for await (const chunk of child[name]) chunks[name].push(chunk);
  });
  const bytes = (name) => new Uint8Array(Buffer.concat(chunks[name]));
  const kill = (signal) => {
    try {
      child.kill(signal);
    } catch { /* It has ended already. */ }
  };
  return {
    pid: child.pid,
    kill,
    /** Resolves with its status when it has ended, for whatever reason. */
    ended: child.status,
    write: (content) => stdin.write(bytesOf(content)).catch(() => {}),
    get stdout() {
      return new TextDecoder().decode(bytes("stdout"));
    },
    get stderr() {
      return new TextDecoder().decode(bytes("stderr"));
    },
    /** Ends its input, or sends a signal, and waits for it. */
    async finish(signal?) {
      if (signal) kill(signal);
      else await stdin.close().catch(() => {});
      const { code } = await child.status;
      await Promise.all(reading);
      assert.doesNotMatch(this.stderr, /^\s+at .*:\d+:\d+|internal error/m);
      return { code, stdout: this.stdout, stderr: this.stderr, bytes: bytes("stdout") };
    },
    async [Symbol.asyncDispose]() {
      kill("SIGCONT");
      kill("SIGTERM");
      const timer = setTimeout(() => kill("SIGKILL"), 5000);
      await child.status;
      clearTimeout(timer);
      await stdin.close().catch(() => {});
    },
  };
}

/** What the servers that have died said, for as long as they are in scope. */
const deaths = new Set();

/** A program that must run until the test stops it. If it dies first, the test fails at once with its last words. */
export function startServer(command, options?) {
  const server = start(command, options);
  const { finish, [Symbol.asyncDispose]: dispose } = server;
  let isStopped = false;
  let death;
  const watching = server.ended.then(async ({ code, signal }) => {
    if (isStopped) return;
    // Its output may still be on the way, and a child of its own may hold the pipes open.
    await pause(100);
    const words = (server.stdout + server.stderr).trim().split("\n").slice(-20).join("\n");
    deaths.add(death = new Error(`${command.join(" ")} died (${signal ?? `status ${code}`}):\n${words}`));
  });
  return Object.assign(server, {
    finish: (signal?) => (isStopped = true, finish.call(server, signal)),
    async [Symbol.asyncDispose]() {
      isStopped = true;
      await dispose();
      await watching;
      if (deaths.delete(death)) throw death;
    },
    /** Waits until a check shows that it is up. One that does not come up is stopped. */
    async whenUp(check) {
      try {
        return await eventually(check);
      } catch (error) {
        await server[Symbol.asyncDispose]();
        throw error;
      }
    },
  });
}

export async function run(command, { stdin = "", ...options } = {}) {
  await using program = start(command, options);
  await program.write(stdin);
  return await program.finish();
}

export const startVfd = (args, options?) => start([...VFD, ...args], options);
export const vfd = (args, options?) => run([...VFD, ...args], options);

export const trimmed = (rows) => rows.map((row) => row.trimEnd());
export const printedRows = ({ stdout }) => trimmed(stdout.split("\n").slice(0, -1));

/** The rows that a successful run prints. */
export async function rowsFrom(args, options?) {
  const result = await vfd([...args, "--print", "text"], options);
  assert.equal(result.code, 0, result.stderr);
  return printedRows(result);
}

/** Retries a check until it passes. The limit only keeps a failure from hanging: nothing here measures speed. */
export async function eventually(check, limitMs = 30_000) {
  for (const end = Date.now() + limitMs;; await pause(25)) {
    try {
      return await check();
    } catch (error) {
      for (const death of deaths) throw death;
      if (Date.now() > end) throw error;
    }
  }
}

/** A folder that is removed when its scope is left. It has a `vfd` command in it, for shells. */
export function scratch() {
  const path = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "vfd-test-" }));
  Deno.mkdirSync(join(path, "bin"));
  Deno.writeTextFileSync(join(path, "bin", "vfd"), `#!/bin/sh\nexec ${VFD.map(quote).join(" ")} "$@"\n`, {
    mode: 0o755,
  });
  return {
    path,
    env: {
      PATH: `${join(path, "bin")}:${Deno.env.get("PATH")}`,
      XDG_RUNTIME_DIR: path,
      XDG_STATE_HOME: path + "/.state",
    },
    file(name, content?) {
      if (content !== undefined) Deno.writeFileSync(join(path, name), bytesOf(content));
      return join(path, name);
    },
    [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }),
  };
}

export function exists(path) {
  try {
    return Boolean(Deno.lstatSync(path));
  } catch {
    return false;
  }
}

/** A command on the PATH, or a file that is named in full. */
export function findTool(name) {
  if (name.startsWith("/")) return exists(name) ? name : undefined;
  return [...Deno.env.get("PATH").split(":"), "/usr/sbin"].map((folder) => join(folder, name)).find(exists);
}

/** False under `test:quick`. */
const MAY_RUN = Deno.permissions.querySync({ name: "run" }).state === "granted";

/** A test that starts processes, with the system tools that it needs. Without them it is skipped, saying why; under CI=true it fails. */
export function testWith(tools, name, fn) {
  const missing = tools.filter((tool) => !findTool(tool)).join(", ");
  if (!MAY_RUN) Deno.test({ name: `${name} (skipped, it starts processes)`, ignore: true, fn });
  else if (!missing) Deno.test(name, fn);
  else if (Deno.env.get("CI") === "true") Deno.test(name, () => assert.fail(`not installed: ${missing}`));
  else Deno.test({ name: `${name} (skipped, not installed: ${missing})`, ignore: true, fn });
}

export function freePort() {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  return listener.addr.port;
}
