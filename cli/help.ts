// Help in two lengths: `-h` has the everyday options, and `--help` all.
import { type CommandUnknownOpts, Help } from "@commander-js/extra-typings";

/** What most people come for is listed first, whenever it was added. */
const FIRST_GROUPS = ["Lines:", "Input:"];

export const EVERYDAY_FLAGS = new Set(
  ("--long --level --grep --hold --follow --exec --every --execute --pty --style --print --save --model --serial " +
    "--share --page --alert --for --dismiss --job --overdue --keep --status --check --history --since --list --help")
    .split(" "),
);

const groupItems: Help["groupItems"] = (...args) => {
  const groups = new Help().groupItems(...args);
  const headings = [...FIRST_GROUPS.filter((heading) => groups.has(heading)), ...groups.keys()];
  return new Map(headings.map((heading) => [heading, groups.get(heading)!]));
};

export function configureHelp(command: CommandUnknownOpts, { isBrief }: { isBrief: boolean }): void {
  command.helpOption("-h, --help", "show help: -h the everyday options, and --help all");
  if (!isBrief || command.commands.length > 0) return void command.configureHelp({ groupItems });
  command.configureHelp({
    visibleOptions: (own) => new Help().visibleOptions(own).filter(({ long }) => EVERYDAY_FLAGS.has(long!)),
    groupItems: (_, visible) => new Map([["Options:", visible]]),
    // Long lists of choices and defaults are left to --help.
    optionDescription: ({ description, argChoices = [] }) =>
      argChoices.length > 0 && argChoices.length <= 4 ? `${description}: ${argChoices.join(", ")}` : description,
  });
}

/** Whether the call asks for brief help. */
export const wantsBriefHelp = (words: readonly string[]) => words.includes("-h") && !words.includes("--help");

/** Help's closing part, from pairs of a command and what it does. */
export function examples(...pairs: [string, string][]): string {
  return `\nExamples:\n${pairs.map(([command, meaning]) => `  # ${meaning}\n  ${command}`).join("\n")}`;
}
