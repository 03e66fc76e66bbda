// A Debian in qemu, with no network, a user `pi`, and an FTDI adapter whose bytes land in a file.
import assert from "node:assert/strict";
import { eventually, exists, quote, ROOT, run, startServer } from "../support/process.ts";

export const TOOLS = ["debootstrap", "mke2fs", "qemu-system-x86_64", "apt-get", "git", "tar"];
/** Under emulation a boot takes a minute or more, and a start of vfd several seconds. */
export const PATIENCE_MS = 360_000;

const PACKAGES = "systemd-sysv,udev,dbus,libpam-systemd,cron,sudo,openssh-server,openssh-client,util-linux-extra," +
  "linux-image-amd64,lcdproc,lcdproc-extra-drivers";

/** Runs each line from the second serial port as root, and answers with its status and output. Both are in base64. */
const AGENT = `#!/bin/sh
stty raw -echo
echo ready
while read -r line; do
  output=$(sh -c "$(echo "$line" | base64 -d)" 2>&1 < /dev/null)
  echo "answer $? $(printf %s "$output" | base64 -w0) end"
done
`;

const AGENT_UNIT = `[Unit]
After=multi-user.target
[Service]
ExecStart=/bin/sh -c 'exec /usr/local/sbin/agent < /dev/ttyS1 > /dev/ttyS1'
[Install]
WantedBy=multi-user.target
`;

/** Without /etc/default/locale, cron logs an error every minute. */
const BUILD = `set -e
set -- $(apt-get indextargets --format '$(REPO_URI) $(CODENAME)' 'Label: Debian' | grep -v -e '-[a-z]*$' | head -n 1)
[ -n "$2" ] || { echo "apt knows no Debian archive; run apt-get update" >&2; exit 1; }
rm -rf --one-file-system root
debootstrap --variant=minbase --include=${PACKAGES} "$2" root "$1"
chroot root useradd --shell /bin/bash --uid 1000 pi
echo 'pi ALL=(ALL) NOPASSWD: ALL' > root/etc/sudoers.d/pi
echo shelf > root/etc/hostname
echo '127.0.0.1 localhost shelf' > root/etc/hosts
echo LANG=C.UTF-8 > root/etc/default/locale
mkdir -p root/home/pi root/var/log/journal
echo '/dev/vdb /home/pi ext4 defaults 0 0' > root/etc/fstab
printf %s ${quote(AGENT)} > root/usr/local/sbin/agent
chmod +x root/usr/local/sbin/agent
printf %s ${quote(AGENT_UNIT)} > root/etc/systemd/system/agent.service
ln -s ../agent.service root/etc/systemd/system/multi-user.target.wants/
cp root/boot/vmlinuz-* kernel
cp root/boot/initrd.img-* initrd
mke2fs -q -t ext4 -d root draft.img 2G
rm -rf --one-file-system root
mv draft.img root.img
`;

async function shell(script, cwd) {
  const { code, stdout, stderr } = await run(["sh", "-c", script], {
    cwd,
    env: { PATH: `${Deno.env.get("PATH")}:/usr/sbin` },
  });
  assert.equal(code, 0, `${stdout.slice(-1000)}${stderr}`);
}

/** The folder with the system's disk, kernel and initrd. They are built once for each recipe. */
export async function cachedSystem() {
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", new TextEncoder().encode(BUILD)));
  const folder = `${ROOT}/.cache/systemd-${digest.toHex().slice(0, 8)}`;
  if (exists(`${folder}/root.img`)) return folder;
  assert.equal(Deno.uid(), 0, "debootstrap needs root");
  Deno.mkdirSync(folder, { recursive: true });
  await shell(BUILD, folder);
  return folder;
}

/** What a user has before installing: Deno in `~/.deno/bin`, a clone in `~/vfd` and, for want of a network, its packages. */
async function makeHomeDisk(folder) {
  const { npmCache } = JSON.parse((await run([Deno.execPath(), "info", "--json"])).stdout);
  await shell(
    `set -e
    mkdir -p home/.deno/bin home/.cache/deno home/vfd
    cp ${quote(Deno.execPath())} home/.deno/bin/deno
    cp -r ${quote(npmCache)} home/.cache/deno/npm
    git -C ${quote(ROOT)} ls-files -z --cached --others --exclude-standard |
      tar -c -C ${quote(ROOT)} --null --ignore-failed-read -T - | tar -x -C home/vfd
    mke2fs -q -t ext4 -d home home.img $(($(du -sm home | cut -f 1) * 2 + 500))M`,
    folder.path,
  );
}

export async function startMachine(folder) {
  const system = await cachedSystem();
  await makeHomeDisk(folder);
  const adapter = "usb-serial,id=adapter,chardev=adapter,always-plugged=on,bus=usb.0,port=1";
  const qemu = startServer([
    "qemu-system-x86_64",
    ...`-accel tcg -cpu max -smp 2 -m 2G -nic none -display none -snapshot -device qemu-xhci,id=usb`.split(" "),
    ...["-kernel", `${system}/kernel`, "-initrd", `${system}/initrd`, "-append", "root=/dev/vda rw quiet"],
    ...["-drive", `file=${system}/root.img,format=raw,if=virtio`, "-drive", "file=home.img,format=raw,if=virtio"],
    ...["-serial", "null", "-serial", "stdio", "-monitor", "unix:monitor,server,nowait"],
    ...["-chardev", "file,id=adapter,path=adapter.bin", "-device", adapter],
  ], { cwd: folder.path });

  /** Does something, and waits for the agent to say what is expected. */
  async function exchange(act, expected) {
    const { length } = qemu.stdout;
    await act();
    return await eventually(
      () => expected.exec(qemu.stdout.slice(length)) ?? assert.fail(`no ${expected}`),
      PATIENCE_MS,
    );
  }

  async function monitor(command) {
    using connection = await Deno.connect({ transport: "unix", path: folder.file("monitor") });
    await connection.write(new TextEncoder().encode(`${command}\n`));
    // It prompts before the command and after it.
    const buffer = new Uint8Array(65_536);
    for (let said = ""; said.split("(qemu)").length < 3;) {
      said += new TextDecoder().decode(buffer.subarray(0, await connection.read(buffer)));
    }
  }

  const send = (script) => qemu.write(`${Buffer.from(script).toString("base64")}\n`);
  const machine = {
    /** Gives a script's output, and throws if it fails. */
    async asRoot(script) {
      const [, status, encoded] = await exchange(() => send(`set -e\n${script}`), /answer (\d+) (\S*) end/);
      const output = Buffer.from(encoded, "base64").toString();
      assert.equal(status, "0", `${script}\n${output}`);
      return output;
    },
    /** In the clone, with the PATH that Deno's installer gives a login. */
    asPi: (script) =>
      machine.asRoot(
        `setpriv --reuid pi --regid pi --init-groups --reset-env sh -ec ${
          quote(`cd ~/vfd; PATH=~/.deno/bin:$PATH\n${script}`)
        }`,
      ),
    boot: () => exchange(() => {}, /ready/),
    reboot: () => exchange(() => send("reboot"), /ready/),
    cutPower: () => exchange(() => monitor("system_reset"), /ready/),
    unplug: () => monitor("device_del adapter"),
    plugIn: () => monitor(`device_add ${adapter}`),
    /** All that the adapter has sent to its module. */
    adapterBytes: () => Deno.readFileSync(folder.file("adapter.bin")),
    [Symbol.asyncDispose]: qemu[Symbol.asyncDispose],
  };
  return machine;
}
