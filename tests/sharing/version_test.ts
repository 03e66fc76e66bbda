// Two ends whose versions of the protocol differ.
import assert from "node:assert/strict";
import { bytesOf, scratch, testWith } from "../support/process.ts";
import { place } from "../support/sharing.ts";

/** A stand-in for a display, which only greets. */
function greeter(folder, here, version) {
  Deno.mkdirSync(folder.file("vfd"), { mode: 0o700 });
  const listener = Deno.listen({ transport: "unix", path: here.socket });
  const greet = async () => {
    for await (using connection of listener) await connection.write(bytesOf(`vfd-mirror ${version}\n`)).catch(() => {});
  };
  greet();
  return listener;
}

for (const [version, cure] of [[1, /Update the vfd that holds the display, and restart it/], [3, /Update this vfd/]]) {
  testWith([], `a display of version ${version} stops each client, which says what to update`, async () => {
    using folder = scratch();
    const here = place(folder);
    using _display = greeter(folder, here, version);
    for (const call of ["send hi", "send -e clear", "send --dim 0", "mirror --once", "mirror --status"]) {
      const { code, stderr } = await here.vfd(call.split(" "));
      assert.equal(code, 1, call);
      assert.match(stderr, cure, call);
    }
    assert.match((await here.vfd(["mirror", "--list"])).stderr, cure);
    const { code, stdout, stderr } = await here.vfd(["send", "--exec", "echo ran; exit 3"]);
    assert.deepEqual([code, stdout, stderr.match(/warning/g).length], [3, "ran\n", 1]);
    assert.match(stderr, cure);
  });
}
