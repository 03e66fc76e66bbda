// Black-box cases from the datasheets and from real drivers, run through the command line.
import assert from "node:assert/strict";
import { join } from "node:path";
import { latin1, ROOT, trimmed, vfd } from "../support/process.ts";

const FOLDER = join(ROOT, "tests", "fixtures", "cases");

function litDots(pbm) {
  const [, width, , ...bits] = pbm.replace(/#.*/g, "").trim().split(/\s+/);
  return [...bits.join("")].flatMap((bit, index) => bit === "1" ? `${index % width},${Math.floor(index / width)}` : [])
    .sort();
}

for (const { name: file } of Deno.readDirSync(FOLDER)) {
  for (const each of JSON.parse(Deno.readTextFileSync(join(FOLDER, file)))) {
    Deno.test(`${file}: ${each.name}`, async () => {
      const stdin = each.file ? Deno.readFileSync(join(FOLDER, each.file)) : each.stdin ?? latin1(each.bytes ?? "");
      const { code, stdout, stderr } = await vfd([...each.args, "--print", each.lit || each.pbm ? "pbm" : "json"], {
        stdin,
      });
      assert.equal(code, each.exit ?? 0, stderr);
      assert.match(stderr, new RegExp(each.stderr ?? "", "i"));
      // A failed command has a glass, and a refusal has none.
      const expectsGlass = each.lit || each.pbm || each.rows || each.match || each.json;
      if (code !== 0 && !expectsGlass) return;
      if (each.lit) return assert.deepEqual(litDots(stdout), each.lit.map(String).sort());
      if (each.pbm) return assert.deepEqual(litDots(stdout), litDots(Deno.readTextFileSync(join(FOLDER, each.pbm))));
      const glass = JSON.parse(stdout);
      if (each.rows) assert.deepEqual(trimmed(glass.rows), each.rows);
      each.match?.forEach((pattern, row) => assert.match(glass.rows[row].trimEnd(), new RegExp(pattern)));
      for (const [key, value] of Object.entries(each.json ?? {})) {
        assert.deepEqual(glass[key], key === "cursor" ? { ...glass.cursor, ...value } : value);
      }
    });
  }
}
