// The plan of what to read, tried on files that are only strings.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Marker } from "../../../src/app/tail/file_marks.ts";
import { isGone, planReads } from "../../../src/app/tail/file_plan.ts";
import { SEEDED } from "../../support/modules.ts";
import { bytesOf } from "../../support/process.ts";

const NAMES = ["a.log", "b.log"];

function markAt(text, offset) {
  const bytes = bytesOf(text);
  return Marker.at({ peek: (from, length) => bytes.subarray(from, from + length) }, offset).mark;
}

/** A folder, what happens in it, and a reader that does as the plan says. */
function newFolder() {
  const files = new Map();
  const written = [];
  const read = [];
  let date = 1e12;
  let ids = 0;
  let known = [];
  let since = Infinity;
  let hasLoss = false;
  const create = (path, text) => files.set(path, { id: `${ids++}`, text, bornAt: date, changedAt: date });
  const line = () => {
    written.push(`event ${written.length}${" pad".repeat(written.length % 7)}`);
    return `${written.at(-1)}\n`;
  };
  const change = (path, text) => Object.assign(files.get(path), { text, changedAt: date });
  const shiftCopies = (name) => {
    for (let number = 40; number > 0; number--) {
      const copy = files.get(`${name}.${number}`);
      if (files.delete(`${name}.${number}`)) files.set(`${name}.${number + 1}`, copy);
    }
  };
  const actions = {
    append: (name) => files.has(name) ? change(name, files.get(name).text + line()) : create(name, line()),
    rewrite: (name) => files.has(name) && change(name, line() + line()),
    remove: (name) => files.delete(name),
    rename(name) {
      if (!files.has(name)) return;
      shiftCopies(name);
      files.set(`${name}.1`, files.get(name));
      files.delete(name);
    },
    copyAndTruncate(name) {
      if (!files.has(name)) return;
      shiftCopies(name);
      create(`${name}.1`, files.get(name).text);
      change(name, "");
    },
    /** As compression does: the same text under another id. */
    repack(name) {
      const copy = files.get(`${name}.1`);
      if (copy) files.set(`${name}.1`, { ...copy, id: `${ids++}`, bornAt: date });
    },
    packWhileLooking(name) {
      const copy = files.get(`${name}.1`);
      if (!copy) return;
      const packed = create(`${name}.1.gz`, "").get(`${name}.1.gz`);
      look();
      Object.assign(packed, { text: copy.text, changedAt: copy.changedAt });
      look();
      files.delete(`${name}.1.gz`);
      files.set(`${name}.1`, packed);
    },
  };
  function look({ isRestart = false, readsAll = true } = {}) {
    const listed = [...files].map(([path, { text, ...file }]) => {
      return { ...file, path, size: text.length, stamp: `${file.changedAt}`, isNamed: false };
    });
    const textOf = (id) => files.values().find((file) => file.id === id)?.text;
    const plan = planReads(known, {
      logs: listed.filter(({ path }) => NAMES.includes(path)),
      copies: listed.filter(({ path }) => !NAMES.includes(path)),
      awaited: NAMES.filter((name) => !files.has(name)),
      unlisted: [],
      contentsOf: ({ id }) => ({ size: textOf(id).length, markAt: (offset) => markAt(textOf(id), offset) }),
      date,
      since,
      mostOldLogs: isRestart ? 256 : undefined,
    });
    since = date;
    hasLoss ||= plan.hasLoss;
    known = plan.known.map((entry) => {
      if (!entry.isBehind || isGone(entry) || !readsAll) return entry;
      const text = textOf(entry.file.id);
      read.push(...text.slice(entry.place.offset).split("\n").slice(0, -1));
      const place = { offset: text.length, mark: markAt(text, text.length), isMidLine: false };
      return { ...entry, isBehind: false, place };
    });
  }
  for (const name of NAMES) create(name, "");
  look({ isRestart: true });
  return {
    isEmpty: (name) => !files.get(name)?.text,
    take(action, name) {
      date += 1000;
      if (action in actions) actions[action](name);
      else look({ isRestart: action === "restart", readsAll: action !== "fall behind" });
    },
    outcome: () => ({ written, read, hasLoss }),
  };
}

const stepsOf = (...actions) =>
  fc.array(fc.tuple(fc.constantFrom("append", "append", "look", "restart", ...actions), fc.constantFrom(...NAMES)), {
    maxLength: 30,
    size: "max",
  });

function outcomeOf(steps, { seesEveryText = false } = {}) {
  const folder = newFolder();
  for (const [action, name] of [...steps, ["look"], ["look"]]) {
    const beginsText = action === "rewrite" || (action === "append" && folder.isEmpty(name));
    folder.take(action, name);
    if (beginsText && seesEveryText) folder.take("look");
  }
  return folder.outcome();
}

Deno.test("however logs are rotated, copied and packed between two looks, each line is read once", () => {
  const steps = stepsOf("rename", "copyAndTruncate", "repack", "packWhileLooking", "fall behind");
  return fc.assert(
    fc.property(steps, (steps) => {
      const { written, read } = outcomeOf(steps);
      assert.deepEqual(read.toSorted(), written.toSorted());
    }),
    { ...SEEDED, numRuns: 1500 },
  );
});

Deno.test("a text that is rewritten or removed is never read twice, and what it had since a look is a stated loss", () => {
  const steps = stepsOf("rename", "copyAndTruncate", "rewrite", "remove");
  return fc.assert(
    fc.property(steps, (steps) => {
      // Of a text that comes and goes between two looks, nobody can know.
      const { written, read, hasLoss } = outcomeOf(steps, { seesEveryText: true });
      assert.equal(new Set(read).size, read.length);
      if (!hasLoss) assert.deepEqual(read.toSorted(), written.toSorted());
    }),
    { ...SEEDED, numRuns: 1500 },
  );
});
