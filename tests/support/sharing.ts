import { rowsFrom, startServer, startVfd, VFD, vfd } from "./process.ts";

/** Displays can be found from any login, so each test needs a name of its own. */
export function place(folder) {
  const name = ["--name", `test-${crypto.randomUUID().slice(0, 8)}`];
  const { env } = folder;
  const here = {
    name,
    socket: folder.file(`vfd/${name[1]}.sock`),
    vfd: (args, stdin?) => vfd([...args, ...name], { env, stdin }),
    start: (...args) => startVfd([...args, ...name], { env }),
    rows: (...flags) => rowsFrom(["mirror", "--once", ...name, ...flags], { env }),
    async share(...args) {
      const owner = startServer([...VFD, ...args, ...name], { env });
      await owner.whenUp(here.rows);
      return owner;
    },
  };
  return here;
}
