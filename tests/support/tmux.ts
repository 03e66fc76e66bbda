import assert from "node:assert/strict";
import { environment, eventually, scratch } from "./process.ts";

/** What `openShell` and its checks need. */
export const SHELL = ["tmux", "bash", "clear", "stty"];

/** An interactive bash in a tmux server of its own, with `vfd` on its PATH and a scratch folder as its directory. */
export async function openShell({ columns = 80, rows = 24, env = {} } = {}) {
  const folder = scratch();
  const tmux = async (...args) => {
    const { success, stdout, stderr } = await new Deno.Command("tmux", {
      args: ["-u", "-S", folder.file("tmux"), "-f", "/dev/null", ...args],
      env: environment({ ...folder.env, PS1: "$ ", HISTFILE: "/dev/null", COLORTERM: "truecolor", ...env }),
      clearEnv: true,
    }).output();
    if (args[0] !== "kill-server") assert.ok(success, `tmux ${args[0]}: ${new TextDecoder().decode(stderr)}`);
    return new TextDecoder().decode(stdout);
  };
  await tmux(
    "new-session",
    "-d",
    "-x",
    String(columns),
    "-y",
    String(rows),
    "-c",
    folder.path,
    "bash",
    "--norc",
    "--noprofile",
  );
  const shell = {
    folder,
    tmux,
    screen: (...flags) => tmux("capture-pane", "-p", ...flags),
    keys: (...keys) => tmux("send-keys", ...keys),
    async type(line) {
      await tmux("send-keys", "-l", line);
      await tmux("send-keys", "Enter");
    },
    see: (pattern) =>
      eventually(async () => {
        const screen = await shell.screen();
        assert.match(screen, pattern);
        return screen;
      }),
    /** Waits for the prompt, and checks that the cursor, the screen and the terminal's modes are as a shell left them. */
    async seeRestored() {
      await shell.see(/^\$\s*$(?![^]*\S)/m);
      assert.equal(await tmux("display", "-p", "#{cursor_flag}#{alternate_on}#{wrap_flag}"), "101\n");
      await shell.type("echo status=$? raw=$(stty -a | grep -cE -- '-(icanon|echo|isig)( |$)')");
      return Number(/status=(\d+) raw=0/.exec(await shell.see(/status=\d+ raw=0/))[1]);
    },
    async [Symbol.asyncDispose]() {
      await tmux("kill-server");
      await eventually(() => folder[Symbol.dispose]());
    },
  };
  await shell.see(/^\$/);
  return shell;
}
