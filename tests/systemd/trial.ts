// The pages on a home server and on other programs, followed to the letter on a real systemd, cron and journal.
import assert from "node:assert/strict";
import { blocksOf } from "../support/documented.ts";
import { eventually, pause, quote, rowsFrom, scratch, testWith, trimmed } from "../support/process.ts";
import { PATIENCE_MS, startMachine, TOOLS } from "./machine.ts";

const [INSTALL, KEEP_JOURNAL, FIND_PORT, ENABLE, ADD_CLOCK, MORNING] = blocksOf("docs/home_server.md", "sh");
const [UNIT] = blocksOf("docs/home_server.md", "ini");
const [CRONTAB, ROOTS_CRONTAB] = blocksOf("docs/home_server.md", "crontab");
const [PORT_UNIT, LCDD_UNIT, LCDD_DRIVER] = blocksOf("docs/other_programs.md", "ini");
const ENABLE_LCDD = blocksOf("docs/other_programs.md", "sh").at(-1);

const FAILING_UNIT = `[Unit]
Before=vfd.service
[Service]
Type=oneshot
ExecStart=/bin/false
[Install]
WantedBy=multi-user.target
`;
const lcddSettings = (greeting) =>
  `[server]
DriverPath=/usr/lib/x86_64-linux-gnu/lcdproc/
Driver=hd44780
Bind=127.0.0.1
Heartbeat=off
Hello="${greeting}"
${LCDD_DRIVER}`;

const write = (path, text) => `printf %s ${quote(text)} > ${path}`;
const soon = (check) => eventually(() => pause(500).then(check), PATIENCE_MS);
const timesIn = (text, pattern) => text.match(new RegExp(pattern, "g"))?.length ?? 0;

testWith(TOOLS, "the documented services on a real systemd", async (t) => {
  using folder = scratch();
  await using machine = await startMachine(folder);
  const { asRoot, asPi } = machine;
  const step = async (name, fn) => assert.ok(await t.step(name, fn), "the later steps build on this one");

  /** A module keeps its picture only while it has power, so it is read from the last replug on. */
  const module = { model: "cd5220", firstByte: 0 };
  const moduleRows = () =>
    rowsFrom(["raw", "-m", module.model], { stdin: machine.adapterBytes().subarray(module.firstByte) });
  const moduleShows = (pattern) => soon(async () => assert.match((await moduleRows()).join("\n"), pattern));
  const status = async () => JSON.parse(await asPi("vfd mirror --status --json"));
  const statusShows = (pattern) => soon(async () => assert.match(JSON.stringify(await status()), pattern));
  const errors = () => asPi("vfd mirror --history --level error");
  /** Cron waits out a jump of the clock, unless it is started again. */
  const setClock = (time) => asRoot(`date -s ${quote(time)}; hwclock --systohc; systemctl restart cron`);
  let withPort;

  await step("the service starts as the page says, and shows the clock", async () => {
    await machine.boot();
    await asRoot("chown -R pi: /home/pi; systemctl mask --now apt-daily.timer apt-daily-upgrade.timer");
    await setClock("tomorrow 01:00");
    // As Raspberry Pi OS has it.
    await asRoot(`mkdir -p /usr/lib/systemd/journald.conf.d
      ${write("/usr/lib/systemd/journald.conf.d/40-rpi-volatile-storage.conf", "[Journal]\nStorage=volatile\n")}
      systemctl restart systemd-journald; rm -rf /var/log/journal`);
    await asPi(INSTALL);
    await asPi(KEEP_JOURNAL);
    const [port] = /\/dev\/serial\/by-id\/\S+/.exec(await asPi(FIND_PORT));
    withPort = (unit) => unit.replace(/\/dev\/serial\/by-id\/\S+/, port);
    await asPi(`${write("examples/vfd.service", withPort(UNIT))}\n${ENABLE}`);
    await asPi(`${write("~/backup.sh", "#!/bin/sh\necho the disk is not mounted\nexit 2\n")}; chmod +x ~/backup.sh`);
    await asPi(`printf %s ${quote(CRONTAB)} | crontab -`);
    await asRoot(`printf %s ${quote(ROOTS_CRONTAB)} | crontab -`);
    await soon(() => asPi(ADD_CLOCK));
    await moduleShows(/^ +01:\d\d\n/);
  });

  await step("a failed job stays on the module, and root's job is heard", async () => {
    await setClock("02:59:55");
    await moduleShows(/\n!backup: the disk/);
    await soon(async () => assert.match(await asPi("vfd mirror --history"), /\d.* \/var\/log$/m));
  });

  await step("the morning's commands work over SSH", async () => {
    await asPi(`ssh-keygen -q -t ed25519 -N '' -f ~/.ssh/id_ed25519; cp ~/.ssh/id_ed25519.pub ~/.ssh/authorized_keys
      ssh-keyscan shelf > ~/.ssh/known_hosts`);
    assert.match(
      await asPi(`${MORNING.trim()} || echo unwell`),
      /error backup: failed \(2\)[^]*backup: the disk is not mounted[^]*unwell$/,
    );
  });

  await step("an error and a failed job while vfd is down come once, and a dismissed one stays dismissed", async () => {
    await asPi("vfd send --dismiss; vfd send --dismiss; logger -p err -t fan 'is dismissed'");
    await statusShows(/"problems":\[[^\]]*is dismissed/);
    await soon(async () => {
      await asPi("vfd send --dismiss");
      assert.deepEqual((await status()).problems, []);
    });
    await asRoot("systemctl stop vfd");
    await moduleShows(/^Server is down\n$/);
    await asPi("vfd send --job scrub --exec 'echo the pool is offline; false' || true");
    await asRoot("logger -p err -t pump 'stopped meanwhile'; systemctl start vfd");
    await statusShows(/"problems":\["pump: stopped meanwhile","scrub: the pool is offline"\]/);
    await asPi("vfd send --job scrub --for 0s");
    const history = await errors();
    assert.deepEqual([timesIn(history, "is dismissed"), timesIn(history, "stopped meanwhile")], [1, 1]);
  });

  await step("a night ends on time, though the machine is off; without the adapter, nothing is lost", async () => {
    await setClock("21:59:55");
    await statusShows(/"dim":0/);
    await moduleShows(/^\n$/);
    await asRoot(`${write("/etc/systemd/system/broken.service", FAILING_UNIT)}; systemctl enable broken
      systemctl stop vfd; logger -p err -t ups 'before the reboot'
      hwclock --set --date "$(date -d 'tomorrow 07:30' '+%F %T')"`);
    await machine.unplug();
    await machine.reboot();
    await statusShows(/"port":"unplugged".*"dim":100/);
    await asPi(CRONTAB.match(/vfd send --job.*/)[0] + " || true");
    assert.equal(await asRoot("systemctl show --value -p NRestarts vfd"), "0");
    assert.match(await asRoot("journalctl -b -t vfd"), /is unplugged; waiting for it/);
  });

  await step("a service that fails at boot is seen, and the module is painted when it comes", async () => {
    await soon(async () => assert.match(await errors(), /before the reboot[^]*Failed to start.*broken/));
    module.firstByte = machine.adapterBytes().length;
    await machine.plugIn();
    await moduleShows(/^ +07:\d\d\n!backup: the disk/);
  });

  await step("after a power cut the job is still held, and no error has come twice", async () => {
    await soon(async () =>
      assert.equal(await asRoot('grep -o \'"state":"failed"\' /var/lib/vfd/state.json'), '"state":"failed"')
    );
    await asRoot("logger -p err -t disk 'just before the cut'; journalctl --sync; hwclock --systohc");
    await machine.cutPower();
    await statusShows(/"problems":\[[^\]]*"backup: the disk is not mounted"/);
    await soon(async () => assert.equal(timesIn(await errors(), "Failed to start.*broken"), 2));
    const history = await errors();
    const once = ["is dismissed", "stopped meanwhile", "before the reboot", "just before the cut"];
    assert.deepEqual(once.map((text) => timesIn(history, text)), [1, 1, 1, 1], history);
  });

  await step("with 1,000 errors, the page's renewals write a state that comes to under 60 MB a day", async () => {
    await asRoot("seq -f 'Failed to reach the sensor in the attic, try number %g' 1000 | logger -p err -t weather");
    await soon(() => asRoot("grep -q 'number 1000' /var/lib/vfd/state.json"));
    const bytesADay = 24 * 4 * Number(await asRoot("stat -c %s /var/lib/vfd/state.json"));
    console.log(`${(bytesADay / 1e6).toFixed(1)} MB a day`);
    assert.ok(bytesADay < 60e6);
  });

  const agreeOn = (greeting) =>
    soon(async () => {
      const { rows, program } = await status();
      assert.deepEqual([trimmed(rows), await moduleRows(), program.connected], [[greeting, ""], [greeting, ""], true]);
    });

  await step("LCDd starts on the virtual port", async () => {
    await asRoot("crontab -u pi -r; systemctl disable --now vfd");
    Object.assign(module, { model: "cu16029", firstByte: machine.adapterBytes().length });
    await asRoot(write("/etc/LCDd.conf", lcddSettings("First")));
    await asPi(`${write("examples/vfd-port.service", withPort(PORT_UNIT))}
      ${write("examples/vfd-lcdd.service", LCDD_UNIT)}\n${ENABLE_LCDD}`);
    await agreeOn("First");
  });

  await step("after vfd is restarted or killed under LCDd, the module and the mirror agree again", async () => {
    await asRoot(`${write("/etc/LCDd.conf", lcddSettings("Restarted"))}; systemctl restart vfd-port`);
    await agreeOn("Restarted");
    await asRoot(`${write("/etc/LCDd.conf", lcddSettings("Killed"))}; systemctl kill --signal KILL vfd-port`);
    await agreeOn("Killed");
    await asRoot("systemctl stop vfd-lcdd");
    await statusShows(/"program":\{"connected":false,"lastByteAt":"/);
    await asRoot("systemctl start vfd-lcdd; sleep 15; systemctl stop vfd-lcdd");
    await statusShows(/"problems":\["the program has gone"\]/);
  });
});
