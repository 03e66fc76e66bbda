// How kernels, disks, power supplies and init systems report trouble.
import { type Phrase, START } from "./phrase.ts";

const r = String.raw;

export const SYSTEM_PHRASES: readonly Phrase[] = [
  // Kernels
  {
    level: "fatal",
    pattern: r`Kernel panic - `,
    sample: "Kernel panic - not syncing",
    nearMiss: "Kernel panic notifier",
  },
  {
    pattern: r`${START}(?:Memory cgroup |Cannot allocate memory: )?[Oo]ut of memory(?:[:.,(]| \(|$)`,
    sample: "Out of memory: Killed process 42 (java)",
    nearMiss: "never ran out of memory",
  },
  { pattern: r`invoked oom-killer`, sample: "java invoked oom-killer", nearMiss: "OOM killer enabled." },
  { pattern: r`\boom-kill:`, sample: "oom-kill:constraint=NONE", nearMiss: "room-kill:no" },
  { pattern: r`${START}kernel BUG at `, sample: "kernel BUG at mm/slub.c", nearMiss: "no kernel BUG at all" },
  { pattern: r`${START}BUG: `, sample: "watchdog: BUG: soft lockup", nearMiss: "see BUG: 12 for more" },
  { pattern: r`${START}Oops: `, sample: "Oops: 0002 [#1] SMP", nearMiss: "he said Oops: sorry" },
  { pattern: r`${START}Call Trace:`, sample: "Call Trace:", nearMiss: "no Call Trace: off" },
  { pattern: r`${START}general protection fault`, sample: "general protection fault", nearMiss: "general protection" },
  { pattern: r`\bsegfault at [\da-f]`, sample: "a.out[12]: segfault at 0 ip 55", nearMiss: "fix a segfault at start" },
  {
    pattern: r`(?:I/O|-fs|Input/output|medium|Hardware) (?:error|Error)(?:[,:\]]| on | \(|$)`,
    sample: "I/O error, dev sda, sector 8",
    nearMiss: "I/O error handler ready",
  },
  {
    pattern: r`blocked for more than \d+ seconds`,
    sample: "task sync:9 blocked for more than 120 seconds.",
    nearMiss: "blocked for more than a day",
  },
  { pattern: r`Remounting filesystem read-only`, sample: "Remounting filesystem read-only", nearMiss: "Remounting /" },
  {
    level: "warn",
    pattern: r`temperature above threshold`,
    sample: "temperature above threshold",
    nearMiss: "temperature",
  },

  // Arrays
  { pattern: r`Disk failure on `, sample: "md/raid1:md0: Disk failure on sdb1", nearMiss: "Disk failure test" },
  { pattern: r`kicking non-fresh `, sample: "md: kicking non-fresh sdb1", nearMiss: "kicking off a check" },
  { pattern: r`not enough operational `, sample: "not enough operational devices", nearMiss: "2 operational devices" },
  { pattern: r`read error not correctable`, sample: "read error not correctable", nearMiss: "read error corrected" },
  { pattern: r`unrecoverable I/O`, sample: "sda: unrecoverable I/O read", nearMiss: "recoverable I/O" },
  {
    pattern: r`active with (?<working>\d+) out of (?!\k<working> )\d`,
    sample: "md/raid1:md0: active with 1 out of 2 mirrors",
    nearMiss: "md/raid1:md0: active with 2 out of 2 mirrors",
  },
  {
    pattern: r`(?:Fail|FailSpare|DegradedArray|DeviceDisappeared) event detected`,
    sample: "DegradedArray event detected on md device /dev/md0",
    nearMiss: "SpareActive event detected on md device /dev/md0",
  },
  {
    level: "warn",
    pattern: r`SparesMissing event detected`,
    sample: "SparesMissing event detected",
    nearMiss: "Spares",
  },

  // Disks
  { pattern: r`: exception Emask`, sample: "ata3.00: exception Emask 0x0", nearMiss: "ata3.00: Emask 0x0" },
  { pattern: r`: failed command: `, sample: "ata3.00: failed command: READ", nearMiss: "ata3.00: command: READ" },
  { pattern: r`: COMRESET failed`, sample: "ata3: COMRESET failed", nearMiss: "ata3: COMRESET sent" },
  {
    pattern: r`: controller is down`,
    sample: "nvme nvme0: controller is down",
    nearMiss: "nvme nvme0: controller is up",
  },
  {
    pattern: r`: Device not ready; `,
    sample: "nvme nvme0: Device not ready; resetting",
    nearMiss: "nvme nvme0: Device ready",
  },
  {
    pattern: r`: Removing after probe failure`,
    sample: "nvme nvme0: Removing after probe failure",
    nearMiss: "Removing",
  },
  { pattern: r`\bata\d+\.\d+: disabled?\b`, sample: "ata3.00: disabled", nearMiss: "ata3: SATA link down" },
  { pattern: r`Unrecovered read error`, sample: "Sense: Unrecovered read error", nearMiss: "Recovered read error" },
  {
    pattern: r`Sense Key : (?:Medium|Hardware) Error`,
    sample: "Sense Key : Medium Error [current]",
    nearMiss: "Sense Key",
  },
  {
    pattern: r`FAILED Result: hostbyte`,
    sample: "tag#0 FAILED Result: hostbyte=DID_OK",
    nearMiss: "Result: hostbyte=DID_OK",
  },
  { pattern: r`rejecting I/O to offline`, sample: "rejecting I/O to offline device", nearMiss: "offline device" },
  { pattern: r`Device offlined`, sample: "Device offlined - not ready", nearMiss: "Attached SCSI disk" },
  {
    pattern: r`, [1-9]\d* Currently unreadable `,
    sample: "sda, 8 Currently unreadable sectors",
    nearMiss: "sda, 0 sectors",
  },
  {
    pattern: r`, [1-9]\d* Offline uncorrectable `,
    sample: "sda, 8 Offline uncorrectable sectors",
    nearMiss: "sda, 8 sectors",
  },
  { pattern: r`(?:FAILED|Failed) SMART`, sample: "sda, FAILED SMART self-check", nearMiss: "sda, SMART self-check" },
  {
    pattern: r`SMART Failure: `,
    sample: "sda, SMART Failure: HARDWARE",
    nearMiss: "sda, SMART Prefailure Attribute: 1",
  },
  {
    pattern: r`error count increased`,
    sample: "sda, ATA error count increased",
    nearMiss: "sda, ATA error count is 0",
  },
  {
    pattern: r`new Self-Test Log error`,
    sample: "sda, new Self-Test Log error at 9",
    nearMiss: "sda, new Self-Test Log",
  },
  { pattern: r`Critical Warning \(`, sample: "nvme0, Critical Warning (0x04)", nearMiss: "nvme0, no Critical Warning" },
  { pattern: r`reached critical limit`, sample: "sda, 60 Celsius reached critical limit", nearMiss: "sda, 31 Celsius" },
  {
    level: "warn",
    pattern: r`Error Log entries increased`,
    sample: "Error Log entries increased",
    nearMiss: "Error Log",
  },
  {
    level: "warn",
    pattern: r`Celsius reached limit`,
    sample: "50 Celsius reached limit of 45",
    nearMiss: "31 Celsius",
  },

  // File systems
  { pattern: r`BTRFS:? (?:error|critical) `, sample: "BTRFS error (device sda)", nearMiss: "BTRFS info (device sda)" },
  {
    pattern: r`BTRFS .*(?:csum failed|checksum (?:error|verify failed))`,
    sample: "BTRFS warning (device sda): csum failed root 5 ino 257",
    nearMiss: "BTRFS info (device sda): scrub: finished on devid 1 with status: 0",
  },
  { pattern: r`BTRFS .* is missing`, sample: "BTRFS (sda): devid 2 is missing", nearMiss: "BTRFS (sda): devid 2" },
  { pattern: r`BTRFS .*lost page write`, sample: "BTRFS (sda): lost page write", nearMiss: "BTRFS (sda): page write" },
  { pattern: r`BTRFS .*forced readonly`, sample: "BTRFS (sda): forced readonly", nearMiss: "BTRFS (sda): readonly" },
  {
    pattern: r`XFS \(\S+\): .*[Cc]orruption`,
    sample: "XFS (sda1): Metadata corruption",
    nearMiss: "XFS (sda1): clean",
  },
  {
    pattern: r`XFS \(\S+\): .*[Ss]hut(?:ting)? down`,
    sample: "XFS (sda1): Shutting down",
    nearMiss: "XFS (sda1): Mounting",
  },
  { pattern: r`Aborting journal on `, sample: "Aborting journal on device sda1", nearMiss: "journal on device sda1" },
  {
    pattern: r`\bclass=(?:checksum|io|data|deadman|\w+_failure|vdev\.\w+) `,
    sample: "eid=9 class=checksum pool='tank'",
    nearMiss: "eid=9 class=scrub_start pool='tank'",
  },
  {
    pattern: r`(?:vdev_state=|^state: )(?:DEGRADED|FAULTED|UNAVAIL|REMOVED|SUSPENDED)`,
    sample: "eid=9 class=statechange pool='tank' vdev=sda1 vdev_state=FAULTED",
    nearMiss: "eid=9 class=statechange pool='tank' vdev=sda1 vdev_state=ONLINE",
  },
  { pattern: r`uncorrectable I/O failure`, sample: "tank has an uncorrectable I/O failure", nearMiss: "tank has I/O" },
  { pattern: r`zio pool=.* error=[1-9]`, sample: "zio pool=tank error=5", nearMiss: "zio pool=tank error=0" },
  {
    pattern: r`Permanent errors have been`,
    sample: "Permanent errors have been detected",
    nearMiss: "No known data errors",
  },

  // Power
  { pattern: r`Under-?voltage detected`, sample: "Under-voltage detected!", nearMiss: "Voltage normalised" },
  {
    pattern: r`${START}(?:Utility )?[Pp]ower [Ff]ail(?:ure|ed)(?:[.!,]|$)`,
    sample: "Power failure.",
    nearMiss: "Power is on",
  },
  {
    pattern: r`${START}Running on UPS batteries`,
    sample: "Running on UPS batteries.",
    nearMiss: "No longer on UPS batteries.",
  },
  {
    pattern: r`${START}Battery (?:power exhausted|failure|disconnected|charge below low)`,
    sample: "Battery power exhausted.",
    nearMiss: "Battery reattached.",
  },
  {
    pattern: r`${START}Reached .* limit on batteries`,
    sample: "Reached time limit on batteries.",
    nearMiss: "Reached target",
  },
  { pattern: r`UPS (?:\S+ )?on battery$`, sample: "UPS eaton on battery", nearMiss: "UPS eaton on line power" },
  {
    pattern: r`UPS (?:\S+ )?battery (?:is low|must be|needs to be)`,
    sample: "UPS battery is low",
    nearMiss: "UPS battery is ok",
  },
  { pattern: r`UPS (?:\S+ )?is unavailable`, sample: "UPS eaton is unavailable", nearMiss: "UPS eaton is available" },
  {
    pattern: r`UPS (?:\S+ )?forced shutdown`,
    sample: "UPS eaton forced shutdown",
    nearMiss: "UPS eaton forced a test",
  },
  { pattern: r`Communications with UPS (?:\S+ )?lost`, sample: "Communications with UPS lost", nearMiss: "UPS found" },
  { pattern: r`automatic power-fail shutdown`, sample: "an automatic power-fail shutdown", nearMiss: "a shutdown" },

  // Init systems, logins and clusters
  { pattern: r`${START}[Ff]ailed to \w`, sample: "Failed to start web.service", nearMiss: "0 jobs failed to start" },
  {
    pattern: r`${START}Dependency failed for \w`,
    sample: "Dependency failed for web",
    nearMiss: "Dependency met for web",
  },
  {
    pattern: r`${START}Timed out waiting for \w`,
    sample: "Timed out waiting for sda",
    nearMiss: "Still waiting for sda",
  },
  {
    pattern: r`Failed with result '`,
    sample: "web.service: Failed with result 'signal'.",
    nearMiss: "web.service: Succeeded.",
  },
  {
    pattern: r`entered failed state`,
    sample: "Unit web entered failed state.",
    nearMiss: "Unit web left failed state.",
  },
  {
    pattern: r`Failed at step [A-Z]`,
    sample: "web.service: Failed at step EXEC",
    nearMiss: "web.service: at step EXEC",
  },
  {
    pattern: r`process exited, code=(?:dumped|killed,? status=(?!15|2/)|exited,? status=[1-9])`,
    sample: "web.service: Main process exited, code=exited, status=1/FAILURE",
    nearMiss: "Main process exited, code=exited, status=0/SUCCESS",
  },
  {
    pattern: r`Start request repeated too quickly`,
    sample: "Start request repeated too quickly.",
    nearMiss: "Start request",
  },
  {
    pattern: r`(?:^| )(?:CrashLoopBackOff|ImagePullBackOff|OOMKilled|Back-off restarting)\b(?!"?[:=] ?false)`,
    sample: "web-0 0/1 CrashLoopBackOff 5",
    nearMiss: "OOMKilled: false",
  },
  {
    level: "warn",
    pattern: r`^Failed password for `,
    sample: "Failed password for root",
    nearMiss: "Accepted password",
  },
  { level: "warn", pattern: r`^Invalid user `, sample: "Invalid user admin", nearMiss: "Valid user admin" },
  {
    level: "warn",
    pattern: r`: authentication failure;`,
    sample: "pam(su): authentication failure;",
    nearMiss: "pam(su): ok",
  },
];
