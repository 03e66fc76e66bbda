// One run of a command: a display with everything that the options attach to it.
import { Display } from "../../display.ts";
import { VfdError } from "../../errors.ts";
import { cleanup } from "../../host/cleanup.ts";
import { yieldToEventLoop } from "../../host/real_clock.ts";
import { readImageFile } from "../../host/files/files.ts";
import { findVideo } from "../../host/files/video_source.ts";
import type { Lifetime } from "../../host/lifetime.ts";
import type { VirtualPort } from "../../host/ports/virtual_port.ts";
import { checkUnix } from "../../host/system.ts";
import { dimmingWarning, NOT_DIMMED } from "../../layers/dimmer.ts";
import { Layers } from "../../layers/layers.ts";
import { Log, type LogOptions } from "../../logs/log.ts";
import type { Program } from "../../wires/port_program.ts";
import type { Broadcast } from "../../sharing/server/broadcast.ts";
import type { SharedDisplay } from "../../sharing/server/shared_display.ts";
import type { ModelSpec } from "../../models/model.ts";
import { checkHasDots } from "../../render/print_forms.ts";
import { layerStatus, portStatus, PRIORITY, programStatus, type StatusItem } from "../../ui/status_line.ts";
import type { PortSettings } from "../../wires/port_settings.ts";
import type { PortState, SerialLink } from "../../wires/serial_link.ts";
import { carriedBy } from "../../wires/wire_registry.ts";
import type { Wire } from "../../wires/wire.ts";
import { Faults } from "./faults.ts";
import { Outputs } from "./outputs.ts";
import {
  isSeenElsewhere,
  layerOptionsOf,
  portSettingsOf,
  protectInput,
  type SessionOptions,
  wireOf,
} from "./options.ts";
import type { StateKeeper } from "../state/keeper.ts";

export interface Plan {
  /** The files that are read, which no output may overwrite. */
  readonly inputs?: readonly string[];
  /** Set if the command times itself, so that it can run on a virtual clock when nobody is watching. */
  readonly keepsOwnTime?: boolean;
  /** Set if the port carries the input's own bytes. */
  readonly isTap?: boolean;
  readonly runsCommand?: boolean;
}

/** Checks the options, and gets the outputs ready. It changes nothing outside. */
export function outputsFor(options: SessionOptions, plan: Plan, lifetime: Lifetime): Promise<Outputs> {
  if (options.serial !== undefined) checkUnix("--serial");
  if (options.share) checkUnix("sharing a display");
  for (const input of plan.inputs ?? []) protectInput(options, input);
  if (options.state !== undefined) protectInput({ ...options, state: undefined }, options.state);
  return Outputs.open(options, lifetime, !plan.keepsOwnTime || isSeenElsewhere(options));
}

export class Session implements SharedDisplay {
  /** Whether a terminal, port or viewer sees the display in real time. */
  readonly isWatched: boolean;
  readonly portSettings?: PortSettings;
  readonly wire?: Wire;
  readonly display: Display;
  readonly layers: Layers;
  readonly readFile = readImageFile;
  readonly findVideo = (path: string, folder: string) => findVideo(path, folder, { isSent: true });
  link?: SerialLink;
  log?: Log;
  #virtualPort?: VirtualPort;
  #broadcast?: Broadcast;
  #keeper?: StateKeeper;
  /** Nothing before the work has begun. */
  #faults?: Faults;

  private constructor(
    readonly options: SessionOptions,
    readonly outputs: Outputs,
    model: ModelSpec,
    private readonly plan: Plan,
  ) {
    if (options.print === "pbm") checkHasDots(model);
    this.portSettings = portSettingsOf(model, options);
    this.wire = plan.isTap ? this.portSettings?.wire : wireOf(model, options);
    this.isWatched = outputs.isLive || isSeenElsewhere(options);
    this.display = new Display(model, {
      clock: outputs.clock,
      carries: this.wire && carriedBy(this.wire),
      onMisuse(message) {
        outputs.messages.warn(message);
        if (options.strict) outputs.lifetime.failAtExit(new VfdError("the module was misused (--strict)"));
      },
    });
    this.display.emulator.checksTiming = Boolean(options.timing);
    this.display.attach({ flush: () => this.#changed(), ready: yieldToEventLoop });
    this.layers = new Layers(this.display, {
      ...layerOptionsOf(model, options),
      isTap: plan.isTap,
      onSwitch: () => this.#changed(),
      onChange: () => this.#keeper?.changed(),
    });
  }

  /** Opens what the options ask for. `outputs` is for a command that needs them before it knows its model. */
  static async open(
    options: SessionOptions,
    plan: Plan & { model: ModelSpec; outputs?: Outputs },
    lifetime: Lifetime,
  ): Promise<Session> {
    const outputs = plan.outputs ?? await outputsFor(options, plan, lifetime);
    const session = new Session(options, outputs, plan.model, plan);
    await session.#attachAll();
    return session;
  }

  get portState(): PortState | undefined {
    return this.link?.state;
  }

  get program(): Program | undefined {
    return this.#virtualPort?.program;
  }

  get isStopping(): boolean {
    return this.outputs.lifetime.signal.aborted || this.display.isClosed;
  }

  get runsCommand(): boolean {
    return Boolean(this.plan.runsCommand);
  }

  /** Whether anything sees more than the last glass. */
  get needsEveryChange(): boolean {
    const { record, explain } = this.options;
    return this.isWatched || Boolean(this.outputs.saver?.animation) || record !== undefined || Boolean(explain);
  }

  /** The log that this display shows, which is also where `vfd send` puts its lines. */
  openLog(options: LogOptions = { long: "marquee" }): Log {
    if (this.log) return this.log;
    this.log = new Log(this.layers, { ...options, onRunaway: (error) => this.#onRunaway(error) });
    this.log.store.subscribe(() => {
      this.#broadcast?.logChanged();
      this.#keeper?.changed();
    });
    return this.log;
  }

  /** A port for another program, which also gets what the real module sends. */
  async openVirtualPort(path: string): Promise<VirtualPort> {
    const { VirtualPort } = await import("../../host/ports/virtual_port.ts");
    const line = this.options.serial === undefined ? undefined : this.portSettings;
    const { signal } = this.outputs.lifetime;
    const onChange = () => {
      this.#faults?.noteProgram(this.program!);
      this.#changed();
    };
    this.#virtualPort = new VirtualPort(path, { line, signal, onChange });
    this.#changed();
    return this.#virtualPort;
  }

  protect(path: string, folder: string): void {
    const { options, outputs } = this;
    try {
      protectInput(options, path, folder);
    } catch (error) {
      // The display goes on for its other senders, but must not save over the file when it ends.
      if (outputs.saver) outputs.messages.warn(`${(error as VfdError).message}, so nothing will be saved`);
      outputs.saver = undefined;
      throw error;
    }
  }

  /**
   * Does the work, unless something ends it first. With `waitsForStdin` the work takes the terminal itself, through
   * `openStdin`.
   */
  async run(work: () => Promise<void>, { waitsForStdin = false } = {}): Promise<void> {
    const { options, outputs } = this;
    this.#keeper?.restore();
    if (options.share) {
      await (await import("../send/kept_results.ts")).takeKeptResults(options.name, this, outputs.messages.warn);
    }
    this.#broadcast = outputs.share?.(this);
    this.#faults = new Faults(outputs.clock, () => this.log || options.share ? this.openLog().store : undefined);
    this.#portChanged();
    const working = work().then(() => this.caughtUp());
    if (!waitsForStdin) this.outputs.live?.terminal.take();
    await Promise.race([working, this.outputs.lifetime.ended]);
  }

  /** Resolves when the module has played its waits and scrolls. They take real time only if someone sees them. */
  caughtUp(): Promise<void> | undefined {
    const { clock, lifetime } = this.outputs;
    const { delayedUntil } = this.layers.main;
    if (delayedUntil > clock.now() && (this.isWatched || clock.isVirtual)) {
      return clock.until(delayedUntil, lifetime.signal);
    }
  }

  /** The name is claimed first, so that a twin leaves the port and the recording alone. */
  async #attachAll(): Promise<void> {
    const { options, outputs, display, portSettings, plan: { isTap } } = this;
    if (options.explain) outputs.explain ??= (await import("./sinks.ts")).openExplainer(this);
    outputs.explain?.(display);
    if (options.share) {
      outputs.share ??= await (await import("./share.ts")).offer(options.name, outputs.messages, outputs.lifetime);
    }
    if (options.state !== undefined) this.#keeper = await this.#openState(options.state);
    if (portSettings) {
      const { attachPort } = await import("./port.ts");
      this.link = await attachPort(display, options, {
        settings: portSettings,
        outputs,
        isTap,
        onChange: () => this.#portChanged(),
        onBytes: (bytes) => this.#virtualPort?.write(bytes),
      });
    }
    if (options.record !== undefined) await (await import("./sinks.ts")).record(this, display, options.record);
    const warning = dimmingWarning(display.model, options.dim ?? NOT_DIMMED);
    if (warning) outputs.messages.warn(warning);
    if (options.dim !== undefined) this.layers.setDimmer({ atStart: options.dim, timed: [] });
    outputs.show({ glass: () => display.glass(), status: () => this.#status(), reads: () => display.reads });
    // Explanations go above the panel, so they must be out before the terminal is given back.
    cleanup.defer(() => this.display.ready());
    cleanup.defer(() => this.layers.close());
    if (options.goodbye !== undefined) {
      const { showGoodbye } = await import("../../script/goodbye.ts");
      cleanup.defer(() => showGoodbye(this.layers, options.goodbye!));
    }
    cleanup.defer(() => this.log?.finish());
  }

  async #openState(path: string): Promise<StateKeeper> {
    const { StateFile } = await import("../../host/files/state_file.ts");
    const { StateKeeper } = await import("../state/keeper.ts");
    const { messages, lifetime } = this.outputs;
    const file = new StateFile(path);
    cleanup.defer(() => file.close());
    const keeper = new StateKeeper(file, this, messages.warn);
    // The state is that from before the end, which lets errors go and stops a command with a verdict of its own.
    lifetime.signal.addEventListener("abort", () => keeper.close());
    cleanup.defer(() => keeper.close());
    return keeper;
  }

  /** A sender's line must not end the display. */
  #onRunaway(error: VfdError): void {
    const { messages, lifetime } = this.outputs;
    if (this.options.share) return messages.say(`warning: ${error.message}, which is skipped`, error.hint);
    this.log?.close();
    lifetime.fail(error);
  }

  #portChanged(): void {
    const { portState, options: { serial, i2c } } = this;
    this.#changed();
    if (portState) this.#faults?.notePort((serial ?? i2c)!, portState);
  }

  #changed(): void {
    this.outputs.changed();
    this.#broadcast?.changed();
  }

  #status(): StatusItem[] {
    const { display, layers: { title, dim }, link, options } = this;
    return [
      { text: display.model.id, priority: PRIORITY.model },
      ...link ? [portStatus(link.state)] : [],
      ...programStatus(this.program),
      ...layerStatus(title, dim),
      ...options.share ? [{ text: `shared as ${options.name}`, priority: PRIORITY.name }] : [],
    ];
  }
}
