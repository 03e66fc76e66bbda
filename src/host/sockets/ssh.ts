// Reaches the far end's `vfd mirror --stdio` through the system's ssh.
import { basename } from "node:path";
import { within } from "../../clock.ts";
import { VfdError } from "../../errors.ts";
import { type Link, LoginError } from "../../sharing/client/viewer.ts";
import { realClock } from "../real_clock.ts";
import { variable } from "../environment.ts";
import { attempt, cannot, succeeds } from "../system_errors.ts";
import { IS_WINDOWS } from "../system.ts";
import { SshMessages } from "./ssh_messages.ts";

export interface Route {
  /** The ssh command, already split into words. */
  readonly ssh: readonly string[];
  readonly host: string;
  /** Shell syntax for the far end, as the user wrote it. */
  readonly remoteVfd: string;
  /** Hears ssh's banners and warnings, a line at a time. */
  say(line: string): void;
}

/** Time to type a password or accept a host key. */
const LOGIN_MS = 120_000;
const EXIT_WAIT_MS = 2000;
const SSH_FAILED = 255;
const NOT_RUNNABLE = 126;
const NOT_FOUND = 127;
const MISSING = /not found|no such file|unknown command|not recognized/i;

function lastWords(lines: readonly string[]): string {
  const last = lines.findLast((line) => !/command not found/i.test(line));
  return last ? `: ${last.slice(0, 200)}` : "";
}

function linkEnded({ host }: Route, status: number | undefined, lines: readonly string[]): string {
  return `the link to ${host} ${status === SSH_FAILED ? "failed" : "closed"}${lastWords(lines)}`;
}

/** Why vfd never answered. */
function explain(route: Route, status: number | undefined, lines: readonly string[]): VfdError {
  const { host, remoteVfd } = route;
  // After a wrong password ssh says "Permission denied, please try again", which is no refusal yet.
  const refusal = lines.findLast((line) =>
    /Permission denied(?!, please)|Host key verification failed|Too many authentication/.test(line)
  );
  if (status === SSH_FAILED && refusal) {
    return new LoginError(`the login to ${host} was refused: ${refusal}`, `Check that this works: ssh ${host}`);
  }
  // A login script can miss commands of its own, so only the status and the last complaint count.
  const complaint = lines.findLast((line) => MISSING.test(line)) ?? "";
  const runtime = /(?:^|[ '"‘/])(node|deno)(?:$|['"’:])/.exec(complaint)?.[1];
  if (status === NOT_FOUND && runtime) {
    return new VfdError(
      `vfd is on ${host}, but the ${runtime} that it needs is not on the PATH of a login without a terminal`,
      `Name its folder, as in: --remote-vfd 'PATH=${runtime === "deno" ? "~/.deno/bin" : "/opt/node/bin"}:$PATH vfd'`,
    );
  }
  // csh and Windows end with 1.
  if (
    status === NOT_FOUND || (status === 1 && /^\W?\S*vfd\b/.test(complaint) && !complaint.startsWith("vfd: cannot"))
  ) {
    return new VfdError(
      `"${remoteVfd}" was not found on ${host}`,
      "Install vfd there, or give its full path with --remote-vfd.",
    );
  }
  if (status === NOT_RUNNABLE) return new VfdError(`"${remoteVfd}" cannot be run on ${host}${lastWords(lines)}`);
  const own = lines.findLastIndex((line) => line.startsWith("vfd: "));
  if (own >= 0) {
    return new VfdError(`on ${host}: ${lines[own].slice(5, 205)}`, lines[own + 1]?.trim().slice(0, 200));
  }
  return new VfdError(linkEnded(route, status, lines));
}

/** Whether ssh has a terminal or a window in which to ask for a password. */
function canAsk(): boolean {
  return IS_WINDOWS || ["SSH_ASKPASS", "DISPLAY", "WAYLAND_DISPLAY"].some(variable) ||
    succeeds(() => Deno.openSync("/dev/tty").close());
}

/** `words` must need no quoting. Without `mayPrompt`, ssh fails where it would have asked for a password. */
export function connectOverSsh(route: Route, words: readonly string[], mayPrompt: boolean): Link {
  const [program, ...options] = route.ssh;
  // Another program, given with --ssh, may not know these.
  const own = /^ssh(\.exe)?$/i.test(basename(program))
    ? ["-T", "-o", "RemoteCommand=none", ...mayPrompt ? [] : ["-o", "BatchMode=yes"]]
    : [];
  const args = [...options, ...own, route.host, route.remoteVfd, "mirror", "--stdio", ...words];
  let child: Deno.ChildProcess;
  try {
    // Standard input is a pipe of its own, or ssh would eat ours.
    child = new Deno.Command(program, { args, stdin: "piped", stdout: "piped", stderr: "piped" }).spawn();
  } catch (error) {
    throw cannot(`run ${program}`, error, { ENOENT: "Install OpenSSH's client, or name another with --ssh." });
  }
  const messages = new SshMessages(realClock, route.say);
  let isGreeted = false;
  const collecting = (async () => {
    for await (const text of child.stderr.pipeThrough(new TextDecoderStream())) messages.push(text);
  })();
  const stdin = child.stdin.getWriter();
  return {
    host: route.host,
    input: child.stdout,
    patienceMs: mayPrompt && canAsk() ? LOGIN_MS : undefined,
    write: (bytes) => stdin.write(bytes),
    greeted() {
      isGreeted = true;
      messages.passOn();
      messages.forget();
    },
    close() {
      messages.passOn();
      stdin.close().catch(() => {});
      attempt(() => child.kill("SIGTERM"));
      // A stopped ssh acts on the signal only once it runs.
      attempt(() => child.kill("SIGCONT"));
    },
    async failure() {
      let status: number | undefined;
      await within(realClock, EXIT_WAIT_MS, Promise.all([child.status.then(({ code }) => status = code), collecting]));
      const { lines } = messages;
      const error = isGreeted ? new VfdError(linkEnded(route, status, lines)) : explain(route, status, lines);
      messages.passOn((line) => status === SSH_FAILED && !error.message.includes(line.slice(0, 200)));
      return error;
    },
  };
}
