// The prefixes that container tools put before each line of a program's output.
import { takeHeader } from "./header.ts";
import { levelNamed } from "./levels.ts";
import { isMessageWord } from "./words.ts";

const r = String.raw;

/** Kubernetes makes up the ends of names from these. */
const HASH = "[bcdfghjklmnpqrstvwxz2456789]";
const NAME = r`[a-z\d][a-z\d.-]{0,62}`;
const POD_SUFFIX = r`(?:(?<deployed>${HASH}{6,10})-${HASH}{5}|(?<hash>${HASH}{5})|\d+)`;

interface Prefix {
  readonly name: string;
  readonly pattern: RegExp;
  /** Set where ordinary text can look the same. */
  isSure?(groups: Record<string, string>): boolean;
}

const PREFIXES: readonly Prefix[] = [
  { name: "kubectl", pattern: /^\[pod\/[^\s/]+\/(?<service>[^\s\]]+)\](?: |$)/ },
  { name: "CRI", pattern: /^\d{4}-\d\d-\d\dT\S+ std(?:out|err) [FP](?: |$)/ },
  { name: "BuildKit", pattern: /^#\d+ \d+\.\d+(?: |$)/ },
  {
    name: "docker compose, pm2 and foreman",
    pattern: /^(?:\d+\||\d\d:\d\d:\d\d )?(?<service>[A-Za-z][\w.-]{0,62}?)(?<replica>[-_.]\d+)?(?<padding> +)\|(?: |$)/,
    isSure: ({ service, replica, padding }) => Boolean(replica) || (padding.length > 1 && /^[a-z]/.test(service)),
  },
  {
    name: "stern",
    pattern: new RegExp(
      r`^(?:(?<space>${NAME}) )?(?<pod>${NAME}?)-${POD_SUFFIX} (?<service>${NAME})(?: |$)`,
    ),
    isSure: ({ space, pod, deployed, hash, service }) =>
      !(space && isMessageWord(space)) && Boolean(deployed || (hash && pod.includes(service))) &&
      !isMessageWord(service),
  },
];

function isRecord(text: string): boolean {
  return text.startsWith('{"') || takeHeader(text).indent === undefined;
}

/** The program's own line, and the service that it came from. Nothing if the line has no such prefix. */
export function takeContainer(line: string): { service?: string; inner: string } | undefined {
  for (const { pattern, isSure } of PREFIXES) {
    const match = pattern.exec(line);
    if (!match) continue;
    const { groups = {} } = match;
    const inner = line.slice(match[0].length);
    if (groups.service && levelNamed(groups.service)) continue;
    if (isSure?.(groups) === false && (isMessageWord(groups.space ?? groups.service) || !isRecord(inner))) continue;
    return { service: groups.service, inner };
  }
}
