import assert from "node:assert/strict";
import * as fc from "fast-check";
import { VirtualClock } from "../../src/clock.ts";
import { isBinary } from "../../src/host/files/binary.ts";
import { cleanLine } from "../../src/text/clean.ts";
import { decodeText } from "../../src/text/encoding.ts";
import { LineSplitter } from "../../src/text/line_splitter.ts";
import { inPieces, manyOf, SEEDED } from "../support/modules.ts";
import { bytesOf, latin1 } from "../support/process.ts";

function linesOf(chunks, source = {}) {
  const lines = [];
  source = { name: "x.log", ...source };
  const feed = new LineSplitter(
    source,
    {
      lines: (bytes) => lines.push(...decodeText(bytes, source).split("\n").map(cleanLine).filter(Boolean)),
      partial() {},
    },
    new VirtualClock(),
  );
  for (const chunk of chunks) feed.push(bytesOf(chunk));
  feed.end();
  return lines;
}

const A_FILE = { file: { isBinary } };
const utf16le = (text) => new Uint8Array(Buffer.from(text, "utf16le"));
const utf16be = (text) => new Uint8Array(Buffer.from(text, "utf16le").swap16());

Deno.test("a log reads the same in every usual encoding and line end, however it is split", () => {
  const text = "Müller £5\nsecond 日本 😀\n\nlast";
  const starts = [[bytesOf, ""], [bytesOf, "\ufeff"], [utf16le, "\ufeff"], [utf16be, "\ufeff"]];
  const forms = starts.flatMap(([encode, mark]) =>
    ["\n", "\r\n"].map((end) => encode(mark + text.replaceAll("\n", end)))
  );
  for (const bytes of forms) {
    for (const size of [1, 2, 3, 1000]) {
      assert.deepEqual(linesOf(inPieces(bytes, size)), ["Müller £5", "second 日本 😀", "last"]);
    }
  }
});

Deno.test("--encoding names the encoding, unless a byte-order mark does", () => {
  assert.deepEqual(linesOf([latin1("b\xb3\xb9d\n")], { encoding: "windows-1250" }), ["błąd"]);
  assert.deepEqual(linesOf([utf16be("Привет\n")], { encoding: "utf-16be" }), ["Привет"]);
  assert.deepEqual(linesOf([utf16le("\ufeffПривет\n")], { encoding: "koi8-r" }), ["Привет"]);
});

Deno.test("a byte that is not valid shows as ?, and the first in an input is warned of", () => {
  const read = (chunks, source?) => {
    const warnings = [];
    const lines = linesOf(chunks, { ...source, onWarning: (warning) => warnings.push(warning) });
    return [lines, warnings.map((warning) => /^x\.log .*--encoding/.test(warning))];
  };
  const polish = [latin1("b\xb3\xb9d\n"), "grün\n", latin1("gr\xfcn\n")];
  for (const source of [{}, A_FILE]) assert.deepEqual(read(polish, source), [["b??d", "grün", "gr?n"], [true]]);
  assert.deepEqual(read([latin1("ok \xff\n")], { encoding: "shift_jis" }), [["ok ?"], [true]]);
  assert.deepEqual(read(["written \ufffd\n"]), [["written \ufffd"], []]);
});

Deno.test("colours, padding and another encoding do not make a file binary", () => {
  assert.deepEqual(linesOf(["\0\0\0\x1b[1mA\x1b[m\n"], A_FILE), ["A"]);
  assert.deepEqual(linesOf([latin1("\xf0\xd2\xc9\xd7\xc5\xd4\n")], A_FILE), ["??????"]);
});

Deno.test("a file with only carriage returns has lines, unless it is a progress bar", () => {
  assert.deepEqual(linesOf(["one\rtwo\r"], A_FILE), ["one", "two"]);
  assert.deepEqual(linesOf(["5%\r50%\r100%"], A_FILE), ["100%"]);
});

Deno.test("NUL padding is dropped, however long", () => {
  assert.deepEqual(linesOf([new Uint8Array(300_000), "one\n\0\0two\0\n"]), ["one", "two"]);
  assert.deepEqual(linesOf(["zero\nha", new Uint8Array(300_000), "lf\n"]), ["zero", "half"]);
});

Deno.test("compressed and binary files are refused by name", () => {
  assert.throws(() => linesOf([latin1("\x1f\x8b\x08\x00abc")]), /x\.log: it is gzip/);
  assert.throws(
    () => linesOf([Uint8Array.from({ length: 4000 }, (_, index) => index * 37 % 251)], A_FILE),
    /binary/,
  );
});

Deno.test("cleaning leaves what a terminal would have shown", () => {
  const cases = {
    "\x1b[1;31mred\x1b[0m \x1b(Bx": "red x",
    "#033[32mok#033[0m #0331": "ok #0331",
    "\x1b]0;title\x07a \x1b]8;;http://example.com\x1b\\link\x1b]8;;\x1b\\": "a link",
    "\x1bPq#0;2\x1b\\after": "after",
    "5%\r50%\r100%\r\x1b[K\r": "100%",
    "10%\x1b[1G20%": "20%",
    "\x1b7\x1b[24;0fProgress: [ 20%]\x1b8Unpacking jq": "Unpacking jq",
    "no\u00a0break": "no break",
    "a\tb |\b/\b-\x07\u202e": "a b -",
  };
  for (const [raw, clean] of Object.entries(cases)) assert.equal(cleanLine(raw), clean);
});

Deno.test("no control character survives cleaning", async () => {
  const piece = fc.oneof(
    fc.string({ unit: "binary-ascii" }),
    fc.constantFrom("\x1b", "\x1b[", "\x1b]", "\x9b", "#033[", "\r"),
  );
  await fc.assert(
    fc.property(manyOf(piece, 12), (pieces) => assert.doesNotMatch(cleanLine(pieces.join("")), /\p{Cc}/u)),
    SEEDED,
  );
});

Deno.test("a huge line is cut at 16 KiB between characters, and the next line shows", () => {
  const [first, second] = linesOf([..."é".repeat(200).split("").map(() => "é".repeat(50_000)), "\nnext\n"]);
  assert.match(first, /^é{8192,16384}$/);
  assert.equal(second, "next");
  assert.equal(linesOf([`${"x".repeat(5_000_000)}\n`])[0].length, 16_384);
});

Deno.test("an endless progress bar keeps its last state", () => {
  const states = Array.from({ length: 30_000 }, (_, step) => `\rstep ${step}`).join("");
  for (const size of [7, 4096, 1e6]) assert.deepEqual(linesOf(inPieces(`${states}\r\n`, size)), ["step 29999"]);
});

Deno.test("an unfinished line shows only its whole characters, and a feed that has ended takes a new encoding", async () => {
  const [clock, seen] = [new VirtualClock(), []];
  const see = (bytes) => seen.push(new TextDecoder().decode(bytes));
  const feed = new LineSplitter({ name: "x" }, { lines: see, partial: see }, clock);
  feed.push(bytesOf("grün").subarray(0, 3));
  feed.push(bytesOf("grün €").subarray(3, -1));
  await clock.until(300);
  assert.deepEqual(seen, ["grün "]);
  feed.end();
  feed.push(utf16le("\ufeffanew\n"));
  assert.equal(seen.at(-1), "anew\n");
});

Deno.test("input is refused as soon as its first bytes give it away, and never from a timer", async () => {
  const clock = new VirtualClock();
  const newFeed = () => new LineSplitter({ name: "x", ...A_FILE }, { lines() {}, partial() {} }, clock);
  assert.throws(() => newFeed().push(latin1("\x1f\x8b\x08")), /gzip/);
  newFeed().push(latin1("\x01\xff"));
  await clock.until(1000);
});
