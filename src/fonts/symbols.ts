// Symbols take one cell each: drawn where that can be done, and otherwise as the nearest character.
import { type Dots, parseDots } from "./dots.ts";

/** Shown before an error in a log: two bold exclamation marks in one cell. */
export const ALERT = "‼";

// deno-fmt-ignore
export const DRAWN_SYMBOLS: Record<string, string> = {
  [ALERT]: "1B1B1B1B001B1B", "✓": "00010102140800", "✗": "001B0E040E1B00", "⚠": "040E0A1B1F1B1F", "♥": "0A1F1F1F0E0400",
  "♡": "0A1511110A0400", "★": "04041F0E0A1100", "⚡": "0204081F020408", "⌛": "1F110A040E1F1F", "⏸": "001B1B1B1B1B00",
  "↔": "00000A1F0A0000", "↕": "040E0404040E04", "↗": "000F0305091000", "↖": "001E1814120100", "↘": "00100905030F00",
  "↙": "00011214181E00", "↻": "000D131710110E",
};

/** Block elements, and what segments can make of each. They are patterns as gauges are, and degrade in the same way. */
// deno-fmt-ignore
const BLOCKS: Record<string, [string, string]> = {
  "▁": ["0000000000001F", "_"], "▂": ["00000000001F1F", "_"], "▃": ["000000001F1F1F", "="], "▄": ["0000001F1F1F1F", "="],
  "▅": ["00001F1F1F1F1F", "="], "▆": ["001F1F1F1F1F1F", "█"], "▇": ["001F1F1F1F1F1F", "█"], "█": ["1F1F1F1F1F1F1F", "█"],
  "▏": ["10101010101010", "|"], "▎": ["10101010101010", "|"], "▍": ["18181818181818", "|"], "▌": ["1C1C1C1C1C1C1C", "["],
  "▋": ["1C1C1C1C1C1C1C", "["], "▊": ["1E1E1E1E1E1E1E", "█"], "▉": ["1E1E1E1E1E1E1E", "█"], "▐": ["07070707070707", "]"],
  "▕": ["01010101010101", "]"], "▀": ["1F1F1F1F000000", "~"], "▔": ["1F000000000000", "~"], "░": ["11040011040011", "-"],
  "▒": ["150A150A150A15", "*"], "▓": ["0E1B1F0E1B1F0E", "█"], "▘": ["1C1C1C1C000000", "'"], "▝": ["07070707000000", "'"],
  "▖": ["0000001C1C1C1C", "_"], "▗": ["00000007070707", "_"], "▚": ["1C1C1C1F070707", "\\"], "▞": ["0707071F1C1C1C", "/"],
  "▙": ["1C1C1C1F1F1F1F", "█"], "▟": ["0707071F1F1F1F", "█"], "▛": ["1F1F1F1F1C1C1C", "█"], "▜": ["1F1F1F1F070707", "█"],
  "■": ["001F1F1F1F1F00", "█"], "□": ["001F1111111F00", "-"],
};

/** The symbol that is shown, the nearest ASCII character to it, and then others that mean the same. */
const FAMILIES = [
  "✓v✔✅☑🗸👍👌",
  "✗x✘❌❎✖✕☒⨯⛔🚫🛑👎",
  "⚠!🚨❗❕☢☣",
  `${ALERT}!⁉`,
  "♥*❤❣💓💕💖💗💘💙💚💛💜💝💞🖤🤍🤎🧡🩷🩵🩶",
  "♡*",
  "★*☆⭐🌟✨✦✧✩",
  "⚡/↯",
  "⌛X⏳",
  "⏸=",
  "♪*♫♬♩🎵🎶",
  "→>➜➔➙➝➞➡⮕⇒⟶⟹⇨⇢⇾↦↪↳⤷⭢👉🔜",
  "←<⬅⇐⟵⟸⇦⇠↤↩⭠👈🔙",
  "↑^⬆⇑⇧⇡↥⤴⭡👆",
  "↓v⬇⇓⇩⇣↧⤵⭣👇",
  "↔-⇔⟷⟺⇄⇆⇋⇌⬌",
  "↕|⇕⇅⇵⬍",
  "↗/⬈⇗📈",
  "↖\\⬉⇖",
  "↘\\⬊⇘📉",
  "↙/⬋⇙",
  "↻@↺⟳⟲🔄🔃🔁♻",
  "↵<⏎↲",
  "▶>►▸▷▹⏵⏩⏭❯➤",
  "◀<◄◂◁◃⏴⏪⏮❮",
  "▲^▴△🔺🔼",
  "▼v▾▽🔻🔽",
  "●*•◉⬤⏺⚫🔴🟠🟡🟢🔵🟣🟤",
  "○o◯◌◦⚪⭕",
  "◆*♦🔶🔷🔸🔹",
  "◇o◊",
  "■#▪◼◾⬛⏹▰🟥🟧🟨🟩🟦🟪🟫",
  "□-▫◻◽⬜☐▱",
  "iiℹ",
  "??❓❔",
  "++➕",
  "--➖",
].map((family) => [...family]);

/** What any other emoji shows as. Its name would fill the row. */
export const ANY_SYMBOL = "*";

const BY_MEMBER = new Map(
  FAMILIES.flatMap(([shown, ascii, ...others]) => [shown, ...others].map((member) => [member, [shown, ascii]])),
);

/** The ways to show a character, the best first. */
export function formsOfSymbol(symbol: string): string[] {
  const [shown, ascii] = BY_MEMBER.get(symbol) ?? [symbol];
  return [shown, BLOCKS[shown]?.[1] ?? ascii].filter((form) => form !== undefined);
}

export function dotsOfBlock(character: string): Dots | undefined {
  return Object.hasOwn(BLOCKS, character) ? parseDots(BLOCKS[character][0]) : undefined;
}
