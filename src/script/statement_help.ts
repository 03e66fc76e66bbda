// What `vfd run --help` says of the language.
import { type Keyword, STATEMENTS } from "./statements.ts";

const MEANINGS: Record<Keyword, string> = {
  model: "choose the module; only as the first statement",
  clear: "blank the glass",
  at: "move the writing position",
  print: "write at that position",
  blink: "the same, blinking",
  type: "the same, a character a step",
  field: "name part of a row, as a place",
  area: "name a rectangle of dots, as a place",
  row: "fill a place, from the left",
  center: "the same, centred",
  right: "the same, from the right",
  big: "digits two rows high",
  wrap: "fill rows or an area, broken between words",
  clock: "the time; as row, center, right or big",
  marquee: "scroll long text once, and wait for that",
  ticker: "keep long text scrolling",
  speed: "set the time of a step",
  bar: "a bar, from 0 to 100",
  spark: "a sparkline",
  plot: "add a value to a sparkline",
  spectrum: "upright bars, from 0 to 100",
  scale: "set what gauges there show as empty and full",
  glyph: 'define "\\{NAME}", in 7 rows such as .x.x.',
  brightness: "set the nearest step of brightness",
  cursor: "off, underline, block, blink or both",
  on: "switch the display on",
  off: "switch it off",
  dot: "light a dot of a graphic module",
  line: "draw a line",
  box: "draw the edge of a rectangle",
  fill: "light a rectangle",
  erase: "darken one",
  invert: "turn one over",
  icon: "show an image in a place",
  image: "fill the glass with a PNG or Netpbm file",
  video: "play Netpbm frames; - is standard input",
  sleep: "wait that long",
  wait: "keep the picture until q or a signal",
  repeat: "loop up to end",
  frame: "show all up to end as one picture",
  end: "close a repeat or a frame",
  expect: "fail unless the place reads so",
  cmd: "write bytes, in hex, to the command register",
  data: "write to the data register",
  read: "read a register",
  reset: "go back to the power-on state",
};

export const ARGUMENT_HELP = `A PLACE is a row's number, a range of rows such as 1-4, or the name of a field
or an area. TEXT is the rest of the line, or one string in double quotes.`;

export function statementHelp(): string[] {
  const usages = [...STATEMENTS].map(([keyword, { takes }]) => ({ keyword, usage: `${keyword} ${takes}` }));
  const width = Math.max(...usages.map(({ usage }) => usage.length));
  return usages.map(({ keyword, usage }) => `  ${usage.padEnd(width)}  ${MEANINGS[keyword as Keyword]}`);
}
