// Real servers on loopback, each with a configuration of its own in a scratch folder.
import assert from "node:assert/strict";
import { userInfo } from "node:os";
import { bytesOf, findTool, freePort, run, startServer } from "./process.ts";

const LCDD_DRIVERS = `/usr/lib/${Deno.build.arch}-linux-gnu/lcdproc/`;

/** What each server needs. Debian keeps LCDd's hd44780 driver in a package of its own, lcdproc-extra-drivers. */
export const LCDD = ["LCDd", `${LCDD_DRIVERS}hd44780.so`];
export const SSH = ["ssh", "sshd", "ssh-keygen"];

const LCDD_SETTINGS = { hd44780: "ConnectionType=lcdserializer", serialVFD: "Type=8\nSpeed=9600" };

const connect = (server, port) => server.whenUp(() => Deno.connect({ hostname: "127.0.0.1", port }));

/** An OpenSSH server with throwaway keys. `flags` reach it from `vfd mirror`, and `command` from a shell. */
export async function startSshd(folder, moreSettings = []) {
  for (const key of ["host_key", "user_key", "wrong_key"]) {
    await run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", folder.file(key)]);
  }
  if (Deno.uid() === 0) Deno.mkdirSync("/run/sshd", { recursive: true });
  const port = freePort();
  const settings = [
    `ListenAddress 127.0.0.1:${port}`,
    `HostKey ${folder.file("host_key")}`,
    `AuthorizedKeysFile ${folder.file("user_key.pub")}`,
    "PidFile none",
    "StrictModes no",
    "PasswordAuthentication no",
    "KbdInteractiveAuthentication no",
    `UsePAM ${Deno.uid() === 0 ? "yes" : "no"}`,
    ...moreSettings,
  ];
  const server = startServer([findTool("sshd"), "-D", "-e", "-f", folder.file("sshd_config", settings.join("\n"))]);
  (await connect(server, port)).close();
  const ssh = (key = "user_key") =>
    `ssh -F none -p ${port} -i ${
      folder.file(key)
    } -o IdentitiesOnly=yes -o StrictHostKeyChecking=no -o UserKnownHostsFile=/dev/null -o LogLevel=ERROR`;
  const host = `${userInfo().username}@127.0.0.1`;
  const cache = Deno.env.get("DENO_DIR");
  const far = (script) => `${cache ? `env DENO_DIR=${cache} ` : ""}${script}`;
  const remoteVfd = far(folder.file("bin/vfd"));
  return Object.assign(server, { ssh, host, far, remoteVfd, flags: [host, "--ssh", ssh(), "--remote-vfd", remoteVfd] });
}

/** LCDproc's server on a serial device, showing rows of text. */
export async function startLcdd(folder, device, rows, { size = "16x2", driver = "hd44780" } = {}) {
  const port = freePort();
  const settings = `[server]
DriverPath=${LCDD_DRIVERS}
Driver=${driver}
Bind=127.0.0.1
Port=${port}
User=${userInfo().username}
ServerScreen=no
Heartbeat=off
[${driver}]
${LCDD_SETTINGS[driver]}
Device=${device}
Size=${size}
`;
  const server = startServer([findTool("LCDd"), "-f", "-c", folder.file("LCDd.conf", settings)]);
  const client = await connect(server, port);
  const widgets = rows.map((text, row) => `widget_add s w${row} string\nwidget_set s w${row} 1 ${row + 1} "${text}"\n`);
  await client.write(bytesOf(`hello\nscreen_add s\nscreen_set s -heartbeat off\n${widgets.join("")}`));
  assert.ok(await client.read(new Uint8Array(999)) > 0);
  return {
    pid: server.pid,
    setRow: (text) => client.write(bytesOf(`widget_set s w0 1 1 "${text}"\n`)),
    /** Sets the row again and again, as fast as the server answers, and resolves at its last answer. */
    async setRows(texts) {
      const buffer = new Uint8Array(65_536);
      for (let start = 0; start < texts.length; start += 100) {
        const batch = texts.slice(start, start + 100);
        await client.write(bytesOf(batch.map((text) => `widget_set s w0 1 1 "${text}"\n`).join("")));
        for (let answers = 0; answers < batch.length;) {
          answers += new TextDecoder().decode(buffer.subarray(0, await client.read(buffer))).split("success").length -
            1;
        }
      }
    },
    async [Symbol.asyncDispose]() {
      client.close();
      await server[Symbol.asyncDispose]();
    },
  };
}
