// One run of a command: a display with everything that the options attach to it, from start to an orderly end.
import { type Clock, VirtualClock } from "../clock.ts";
import { Display } from "../display.ts";
import { VfdError } from "../errors.ts";
import { realClock, takeTurns } from "../host/clock.ts";
import { checkIsNotInput, openJournal, STDIN_PATH } from "../host/files/files.ts";
import { resolve } from "../host/files/paths.ts";
import type { Lifetime } from "../host/lifetime.ts";
import { printLines, writeStderr } from "../host/streams.ts";
import { checkUnix } from "../host/system.ts";
import { Log, type LogOptions } from "../logs/log.ts";
import type { ModelSpec } from "../models/model.ts";
import { checkHasDots } from "../render/print_forms.ts";
import type { Recorder } from "../script/recorder.ts";
import { portStatus, type StatusItem } from "../ui/status_line.ts";
import { i2cSettings, type LineSettings, lineSettings, type Parity } from "../wires/line_settings.ts";
import type { SerialLink } from "../wires/link.ts";
import { USUAL_ADDRESS } from "../wires/pcf8574.ts";
import { carriedBy, chooseWire } from "../wires/registry.ts";
import type { Wire } from "../wires/wire.ts";
import { Explainer } from "./explainer.ts";
import { type OutputOptions, Outputs } from "./outputs.ts";
import type { Share } from "./share.ts";

export interface SessionOptions extends OutputOptions {
  readonly serial?: string;
  readonly i2c?: string;
  readonly address?: number;
  readonly wire?: string;
  readonly baud?: number;
  readonly parity?: Parity;
  readonly refresh?: number;
  readonly idleOff?: number;
  readonly bootWait?: number;
  readonly share?: boolean;
  readonly name: string;
  readonly record?: string;
  readonly explain?: boolean;
  readonly strict?: boolean;
}

export interface Plan {
  readonly model: ModelSpec;
  /** The files that are read, which no output may overwrite. */
  readonly inputs?: readonly string[];
  /** Set if the command times itself, so that it can run on a virtual clock when nobody is watching. */
  readonly keepsOwnTime?: boolean;
  /** Set if the port carries the input's own bytes. */
  readonly isTap?: boolean;
}

/** The datasheets warn of burn-in after five hours. */
const IDLE_OFF_MS = 4 * 3_600_000;

export class Session {
  readonly outputs: Outputs;
  readonly clock: Clock;
  /** Whether a terminal, port or viewer sees the display in real time. */
  readonly isWatched: boolean;
  readonly line?: LineSettings;
  /** What drivers and scripts must keep to: the port's wire, or one that was named without a port. */
  readonly wire?: Wire;
  display!: Display;
  link?: SerialLink;
  #log?: Log;
  #recorder?: Recorder;
  #share?: Share;
  #wasMisused = false;

  /** Checks the options, and opens nothing yet. */
  constructor(private readonly options: SessionOptions, private readonly plan: Plan, readonly lifetime: Lifetime) {
    const { serial, i2c, share, print } = options;
    if (serial !== undefined) checkUnix("--serial");
    if (share) checkUnix("sharing a display");
    if (print === "pbm") checkHasDots(plan.model);
    if (serial !== undefined) this.line = lineSettings(plan.model, options);
    if (i2c !== undefined) this.line = i2cSettings(plan.model, options);
    this.wire = this.line?.wire ??
      (options.wire && !plan.isTap ? chooseWire(plan.model, options.wire, "drive") : undefined);
    for (const input of plan.inputs ?? []) this.protect(input);
    this.outputs = new Outputs(options, lifetime);
    this.isWatched = this.outputs.isLive || this.line !== undefined || Boolean(share);
    this.clock = plan.keepsOwnTime && !this.isWatched ? new VirtualClock() : realClock;
    this.useModel(plan.model);
  }

  /** Whether anything sees more than the last glass. */
  get needsEveryChange(): boolean {
    return this.isWatched || this.outputs.isAnimated || this.options.record !== undefined ||
      Boolean(this.options.explain);
  }

  /** Throws if a file that is read is also one that the run writes. */
  protect(path: string, folder = "."): void {
    const { record, save } = this.options;
    const input = path === STDIN_PATH ? path : resolve(folder, path);
    if (record !== undefined) checkIsNotInput("--record", record, input);
    if (save !== undefined) checkIsNotInput("--save", save, input);
  }

  /** The log that this display shows, which is also where `vfd send` puts its lines. */
  log(options: LogOptions = { long: "marquee" }): Log {
    return this.#log ??= new Log(this.display, options);
  }

  /** Starts afresh with another module. Not for a session with a port or a recording, which are tied to one. */
  useModel(model: ModelSpec): void {
    const { options, outputs } = this;
    this.display?.close();
    this.#log = undefined;
    const display = this.display = new Display(model, {
      clock: this.clock,
      carries: this.wire && carriedBy(this.wire),
      idleOffMs: options.idleOff ?? (this.line ? IDLE_OFF_MS : 0),
      onMisuse: (message) => {
        this.#wasMisused = true;
        outputs.warn(message);
      },
    });
    display.attach({ flush: () => this.#changed(), ready: takeTurns });
    if (options.explain) display.attach(new Explainer(display, (lines) => this.#explain(lines)));
  }

  /** Opens what the options ask for, does the work unless something ends it first, and closes everything. */
  async run(work: () => Promise<void>): Promise<void> {
    const { lifetime, outputs } = this;
    const step = (task: () => unknown) => Promise.try(task).catch((error) => lifetime.fail(error));
    await this.#open();
    await step(() => Promise.race([work(), lifetime.ended]));
    const isOver = !lifetime.signal.aborted;
    // Stops whatever of the work is still going on.
    lifetime.end();
    await step(() => this.#log?.finish());
    await step(() => this.display.close());
    await step(() => this.#recorder?.end());
    await step(() => this.display.ready());
    await step(() => this.#share?.close(isOver));
    const failedEarlier = lifetime.error !== undefined;
    await step(() => this.link?.close());
    if (isOver && this.link?.state === "down") {
      lifetime.fail(
        new VfdError(
          `${this.options.serial ?? this.options.i2c} is unplugged, so the module does not show the last picture`,
        ),
      );
    }
    await step(() => outputs.release());
    if (!failedEarlier) await outputs.deliver();
    if (this.options.strict && this.#wasMisused) lifetime.fail(new VfdError("the module was misused (--strict)"));
  }

  async #open(): Promise<void> {
    const { options, display, lifetime } = this;
    const source = {
      glass: () => this.display.glass(),
      status: () => this.#status(),
      reads: () => this.display.reads,
    };
    await this.outputs.open(source, this.clock);
    const offer = options.share ? await this.#openShare() : undefined;
    if (this.line) await this.#openPort((options.serial ?? options.i2c)!, this.line);
    if (options.record !== undefined) {
      const { Recorder } = await import("../script/recorder.ts");
      const write = openJournal(options.record);
      this.#recorder = new Recorder(display, (text) => {
        try {
          write(text);
        } catch (error) {
          lifetime.fail(error);
        }
      });
      display.attach(this.#recorder);
    }
    this.#share = offer;
    offer?.start();
  }

  async #openShare(): Promise<Share> {
    const { Share } = await import("./share.ts");
    return Share.open({
      display: () => this.display,
      glass: () => this.display.glass(),
      log: () => this.log(),
      wire: () => this.wire,
      portState: () => this.link?.state,
      protect: (path, folder) => {
        try {
          this.protect(path, folder);
        } catch (error) {
          // The display goes on for its other senders, but must not save over the file when it ends.
          this.outputs.cancelSave((error as VfdError).message);
          throw error;
        }
      },
    }, { name: this.options.name, warn: (message) => this.outputs.warn(message) });
  }

  async #openPort(path: string, line: LineSettings): Promise<void> {
    const { i2c, address = USUAL_ADDRESS, bootWait } = this.options;
    const open = async () =>
      i2c === undefined
        ? (await import("../host/ports/serial_port.ts")).openPort(path, line, bootWait)
        : (await import("../host/ports/i2c_port.ts")).openI2c(path, { address, bootMs: bootWait });
    const { SerialLink } = await import("../wires/link.ts");
    let wasDown = false;
    this.link = new SerialLink(this.display, {
      line,
      refreshMs: this.options.refresh,
      isTap: this.plan.isTap,
      open,
      onState: (state) => {
        // A live screen has this on its status line.
        if (!this.outputs.isLive && state === "down") this.outputs.note(`${path} is unplugged; waiting for it`);
        if (!this.outputs.isLive && state === "up" && wasDown) this.outputs.note(`${path} is back`);
        wasDown ||= state === "down";
        this.#changed();
      },
    });
    this.display.attach(this.link);
    await this.link.connect();
  }

  #changed(): void {
    this.outputs.changed();
    this.#share?.changed();
  }

  #status(): StatusItem[] {
    const { display, link, options } = this;
    return [
      { text: display.model.id },
      ...link ? [portStatus(link.state)] : [],
      ...display.isBlanked ? [{ text: "idle" }] : [],
      ...options.share ? [{ text: `shared as ${options.name}` }] : [],
    ];
  }

  /** On standard output, unless that has been given another job. */
  #explain(lines: string[]): Promise<void> | void {
    const { live } = this.outputs;
    if (!live) return this.options.print || this.options.tee ? writeStderr(`${lines.join("\n")}\n`) : printLines(lines);
    live.printAbove(lines);
    return live.drained();
  }
}
