// Names, hosts and commands end up in a path, on ssh's command line and in a far shell, so they are checked here.
import { UsageError } from "../errors.ts";
import { NAME_CHARACTERS } from "../limits.ts";

export function isDisplayName(name: string): boolean {
  return /^\w[\w.-]*$/.test(name) && name.length <= NAME_CHARACTERS;
}

export function checkName(name: string): string {
  if (isDisplayName(name)) return name;
  throw new UsageError(
    `"${name}" cannot be a display's name`,
    `Use up to ${NAME_CHARACTERS} letters, digits, dots, hyphens and underscores, starting with a letter or digit.`,
  );
}

/** Like a field's, it is the same in any letter case. */
export function checkPageName(name: string): string {
  const canonical = name.normalize("NFC").toLowerCase();
  if (/^[\p{L}\p{N}_][\p{L}\p{N}_. -]*$/u.test(canonical) && canonical.length <= NAME_CHARACTERS) return canonical;
  throw new UsageError(
    `"${name.slice(0, 100)}" cannot be a page's name`,
    `Use up to ${NAME_CHARACTERS} letters, digits, spaces, dots, hyphens and underscores, starting with a letter or digit.`,
  );
}

export function checkJobName(name: string): string {
  if (/^\P{C}+$/u.test(name.trim()) && name.length <= 2 * NAME_CHARACTERS) return name.trim().normalize("NFC");
  throw new UsageError(
    `"${name.slice(0, 100)}" cannot be a job's name`,
    `Use up to ${2 * NAME_CHARACTERS} printable characters.`,
  );
}

export function checkHost(host: string): string {
  if (/^[\p{L}\p{N}_:[][\p{L}\p{N}_.:@%/+[\]-]*$/u.test(host) && !/[@/]-/.test(host)) return host;
  throw new UsageError(`"${host}" cannot be a host`, "Give HOST or USER@HOST, and put ssh's options in --ssh.");
}

/** Splits at spaces, keeping quoted parts whole, as rsync does with its -e. No shell sees it. */
export function splitCommand(command: string): string[] {
  const word = /(?:[^\s'"]|'[^']*'|"[^"]*")+/g;
  const words = command.match(word);
  if (!words || command.replace(word, "").trim() !== "") {
    throw new UsageError(`--ssh "${command}" is empty or has an open quote`, 'Write it as: --ssh "ssh -p 2222"');
  }
  return words.map((part) => part.replace(/'([^']*)'|"([^"]*)"/g, "$1$2"));
}
