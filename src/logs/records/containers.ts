// The prefixes that container tools put before each line of a program's output.
import { PatternSet } from "../../patterns/pattern_set.ts";
import type { Sample } from "./grammar.ts";
import { takeHeader } from "./header.ts";
import { levelNamed } from "./levels.ts";
import { isMessageWord } from "./words.ts";

const r = String.raw;

/** Kubernetes makes up the ends of names from these. */
const HASH = "[bcdfghjklmnpqrstvwxz2456789]";
const NAME = r`[a-z\d][a-z\d.-]{0,62}`;
const POD_SUFFIX = r`(?:(?<deployed>${HASH}{6,10})-${HASH}{5}|(?<hash>${HASH}{5})|\d+)`;
const PM2_NUMBER = r`\d+\|`;
/** Any script can write a time, a name and a bar. Foreman's names end in a dot and a number. */
const FOREMAN_TIME = r`(?<time>\d\d:\d\d:\d\d) (?=[\w-]+\.\d+ )`;

interface Prefix {
  readonly name: string;
  readonly pattern: RegExp;
  /** Set where ordinary text can look the same. */
  isSure?(groups: Record<string, string>): boolean;
  /** A line that needs this prefix, and one that comes close and must read the same without it. */
  readonly sample: Sample;
  readonly nearMiss: string;
}

export const PREFIXES: readonly Prefix[] = [
  {
    name: "kubectl",
    pattern: /^\[pod\/[^\s/]+\/(?<service>[^\s\]]+)\](?: |$)/,
    sample: ["[pod/web-0/nginx] ERROR no page", "error", "nginx: no page"],
    nearMiss: "[pod/web-0] was evicted",
  },
  {
    name: "CRI",
    pattern: /^(?<time>\d{4}-\d\d-\d\dT\S+) std(?:out|err) [FP](?: |$)/,
    sample: ["2026-03-03T07:21:09Z stderr F no page", "none", "no page"],
    nearMiss: "2026-03-03T07:21:09Z stderr Flushed",
  },
  {
    name: "BuildKit",
    pattern: /^#\d+ \d+\.\d+(?: |$)/,
    sample: ["#8 12.34 added 3 packages", "none", "added 3 packages"],
    nearMiss: "#8 12 packages",
  },
  {
    name: "docker compose, pm2 and foreman",
    pattern: new RegExp(
      r`^(?:${PM2_NUMBER}|${FOREMAN_TIME})?(?<service>[A-Za-z][\w.-]{0,62}?)(?<replica>[-_.]\d+)?(?<padding> +)\|(?: |$)`,
    ),
    isSure: ({ service, replica, padding }) => Boolean(replica) || (padding.length > 1 && /^[a-z]/.test(service)),
    sample: ["web-1  | no page", "none", "web: no page"],
    nearMiss: "kitchen | 21 degrees",
  },
  {
    name: "stern",
    pattern: new RegExp(
      r`^(?:(?<space>${NAME}) )?(?<pod>${NAME}?)-${POD_SUFFIX} (?<service>${NAME})(?: |$)`,
    ),
    isSure: ({ space, pod, deployed, hash, service }) =>
      !(space && isMessageWord(space)) && Boolean(deployed || (hash && pod.includes(service))) &&
      !isMessageWord(service),
    sample: ["shop web-5d9c7b6f4-x2x9k nginx no page", "none", "nginx: no page"],
    nearMiss: "disk-1 tray is open",
  },
];

const PREFIX_SET = new PatternSet("at the start", PREFIXES, ({ pattern }) => pattern);

function isRecord(text: string): boolean {
  return text.startsWith('{"') || takeHeader(text).record.indent === undefined;
}

/** The program's own line, and the service that it came from. Nothing if the line has no such prefix. */
export function takeContainer(line: string): { time?: string; service?: string; inner: string } | undefined {
  for (const { pattern, isSure } of PREFIX_SET.candidates(line)) {
    const match = pattern.exec(line);
    if (!match) continue;
    const { groups = {} } = match;
    const inner = line.slice(match[0].length);
    if (groups.service && levelNamed(groups.service)) continue;
    if (isSure?.(groups) === false && (isMessageWord(groups.space ?? groups.service) || !isRecord(inner))) continue;
    return { time: groups.time, service: groups.service, inner };
  }
}
