// Shell completions, made from the command definitions so that they cannot fall behind.
import { Argument, Command, type CommandUnknownOpts, type Option } from "@commander-js/extra-typings";
import { writeStdout } from "../src/host/streams.ts";
import { examples } from "./help.ts";

interface Entry {
  readonly name: string;
  readonly description: string;
  readonly options: Option[];
  /** The values that its operand can have, where they are fixed. */
  readonly operands?: readonly string[];
}

/** The first is the command that runs when none is named. */
function entriesOf(program: CommandUnknownOpts): Entry[] {
  return program.commands.map((command) => ({
    name: command.name(),
    description: command.description(),
    options: command.createHelp().visibleOptions(command),
    operands: command.registeredArguments[0]?.argChoices,
  }));
}

function flagsOf({ short, long }: Option): string[] {
  return [short, long].filter((flag) => flag !== undefined);
}

function quoted(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

function bash(entries: Entry[]): string {
  const names = entries.map(({ name }) => name);
  const choices = new Map(
    entries.flatMap(({ options }) => options).filter(({ required }) => required).map((
      option,
    ) => [flagsOf(option).join("|"), option.argChoices ?? []]),
  );
  return `_vfd() {
  local word=\${COMP_WORDS[COMP_CWORD]} command= each options operands
  for each in "\${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    case $each in ${names.join("|")}) command=$each; break ;; esac
  done
  case \${COMP_WORDS[COMP_CWORD-1]} in
${
    [...choices].map(([flags, values]) =>
      `    ${flags}) COMPREPLY=($(compgen -W '${values.join(" ")}' -- "$word")); return ;;`
    ).join("\n")
  }
  esac
  case \${command:-${names[0]}} in
${
    entries.map(({ name, options, operands = [] }) =>
      `    ${name}) options='${options.flatMap(flagsOf).join(" ")}' operands='${operands.join(" ")}' ;;`
    ).join("\n")
  }
  esac
  if [[ $word == -* ]]; then
    [[ $command ]] || options+=' --version'
    COMPREPLY=($(compgen -W "$options" -- "$word"))
  elif [[ $command ]]; then
    COMPREPLY=($(compgen -W "$operands" -- "$word"))
  else
    mapfile -t COMPREPLY < <(compgen -W '${names.join(" ")}' -- "$word"; compgen -f -- "$word")
  fi
}
complete -o default -o filenames -F _vfd vfd
`;
}

function zsh(entries: Entry[]): string {
  const valueOf = (choices?: readonly string[]) => choices ? `(${choices.join(" ")})` : "_files";
  const specs = ({ options }: Entry) =>
    options.flatMap((option) =>
      flagsOf(option).map((flag) =>
        quoted(
          `*${flag}[${option.description.replace(/[[\]:$]/g, "\\$&")}]${
            option.required ? `:value:${valueOf(option.argChoices)}` : ""
          }`,
        )
      )
    ).join(" \\\n        ");
  return `#compdef vfd
_vfd_first() {
  local -a commands=(${entries.map(({ name, description }) => quoted(`${name}:${description}`)).join(" ")})
  _describe command commands
  _files
}
_vfd() {
  local command=\${words[2]}
  (( CURRENT > 2 )) || command=
  case $command in
${
    entries.map((entry) =>
      `    ${entry.name})\n      shift words; (( CURRENT-- ))\n      _arguments ${specs(entry)} '*:operand:${
        valueOf(entry.operands)
      }' ;;`
    ).join("\n")
  }
    *)
      _arguments ${specs(entries[0])} '--version[print the version]' '1:command:_vfd_first' '*:file:_files' ;;
  esac
}
if [[ $funcstack[1] == _vfd ]]; then _vfd "$@"; else compdef _vfd vfd; fi
`;
}

function fish(entries: Entry[]): string {
  const names = entries.map(({ name }) => name);
  const lines = entries.flatMap(({ name, description, options, operands }, index) => {
    const condition = index === 0
      ? `not __fish_seen_subcommand_from ${names.slice(1).join(" ")}`
      : `__fish_seen_subcommand_from ${name}`;
    const when = `complete -c vfd -n '${condition}'`;
    return [
      `complete -c vfd -n __fish_use_subcommand -a ${name} -d ${quoted(description)}`,
      ...operands ? [`${when} -f -a '${operands.join(" ")}'`] : [],
      ...options.map(({ short, long, required, argChoices, description }) => {
        const value = argChoices ? ` -x -a '${argChoices.join(" ")}'` : required ? " -r" : "";
        return `${when}${short ? ` -s ${short.slice(1)}` : ""}${long ? ` -l ${long.slice(2)}` : ""}${value} -d ${
          quoted(description)
        }`;
      }),
    ];
  });
  return `${lines.join("\n")}\n`;
}

const SHELLS = { bash, zsh, fish };

export function completionsCommand(_: unknown, program: CommandUnknownOpts) {
  return new Command("completions")
    .description("Print a shell's completions for vfd.")
    .addArgument(new Argument("<shell>", "the shell").choices(["bash", "zsh", "fish"] as const))
    .addHelpText(
      "after",
      examples(
        ["source <(vfd completions bash)", "in ~/.bashrc"],
        ["source <(vfd completions zsh)", "in ~/.zshrc, after compinit"],
        ["vfd completions fish | source", "in ~/.config/fish/config.fish"],
      ),
    )
    .action((shell) => writeStdout(SHELLS[shell](entriesOf(program))));
}
