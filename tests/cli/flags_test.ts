// That nothing on the command line is dropped on the way.
import assert from "node:assert/strict";
import { nodesIn, sourcesIn } from "../support/source.ts";

Deno.test("each flag is read by a command's action or by the code behind it", () => {
  const cli = sourcesIn("cli");
  const declared = cli.flatMap((
    { text },
  ) => [...text.matchAll(/"(?:-\w, )?--([a-z][\w-]*)(?: [<[]\w+[>\]])?",\s+["`]/g)]);
  const names = declared.map(([, flag]) =>
    flag.replace(/^no-/, "").replace(/-(\w)/g, (_, first) => first.toUpperCase())
  );
  const users = [
    ...cli.filter(({ path }) => path.endsWith("_command.ts")),
    ...sourcesIn("src/app"),
    ...sourcesIn("src/host"),
  ];
  const read = new Set(users.flatMap((source) => [
    ...nodesIn(source, "MemberExpression").map(({ property }) => property.name),
    ...nodesIn(source, "ObjectPattern").flatMap(({ properties }) => properties.map(({ key }) => key?.name)),
  ]));
  assert.ok(names.length > 60);
  assert.deepEqual(names.filter((name) => !read.has(name) && !["help", "version"].includes(name)), []);
});
