// The shell's patterns for file names.

export function isPattern(name: string): boolean {
  return /[*?[]/.test(name);
}

const WILDCARD = /\*+|\?|\[[!^]?\]?(?:\[:\w+:\]|[^\]])*\]|[^]/gu;
const CLASSES: Record<string, string> = {
  digit: "0-9",
  alpha: "A-Za-z",
  alnum: "0-9A-Za-z",
  lower: "a-z",
  upper: "A-Z",
};

/** Tests one character. A range that runs backwards has none. */
function setOf(token: string): RegExp {
  const [, negation, members] = /^\[([!^]?)(.*)\]$/su.exec(token)!;
  const source = members.replace(/\[:(\w+):\]|(.)-(.)|./gsu, (member, name?: string, from?: string, to?: string) => {
    if (name) return Object.hasOwn(CLASSES, name) ? CLASSES[name] : "";
    if (from && to) return from <= to ? `${RegExp.escape(from)}-${RegExp.escape(to)}` : "";
    return RegExp.escape(member);
  });
  return new RegExp(`[${negation && "^"}${source}]`, "u");
}

function testOf(token: string): (character: string) => boolean {
  if (token === "?") return () => true;
  if (!/^\[./su.test(token)) return (character) => character === token;
  const set = setOf(token);
  return (character) => set.test(character);
}

/** Tests a name against one step of a path. As in the shell, only a dot matches a leading dot. */
export function matcherOf(step: string): (name: string) => boolean {
  const tests = step.match(WILDCARD)!.map((token) => token[0] === "*" ? "*" : testOf(token));
  // One expression could take time that grows with the power of its stars. This goes back only to the last.
  return (name) => {
    if (name[0] === "." && step[0] !== ".") return false;
    const characters = [...name];
    let star: { index: number; at: number } | undefined;
    let index = 0;
    for (let at = 0; at < characters.length;) {
      const test = tests[index++];
      if (test === "*") star = { index, at };
      else if (test?.(characters[at])) at++;
      else if (!star) return false;
      else {
        index = star.index;
        at = ++star.at;
      }
    }
    return tests.slice(index).every((test) => test === "*");
  };
}
