import { wrongArgument } from "./argument_checks.ts";

/** One of a module's two registers. `cmd` is RS=0, A0=1 or C/D=1, as the module has it. */
export type Register = "cmd" | "data";

/** What a module's pins see: a byte written to or read from a register, or a reset. */
export type Cycle =
  | { readonly type: "write"; readonly register: Register; readonly byte: number }
  | { readonly type: "read"; readonly register: Register }
  | { readonly type: "reset" };

/** Says whether the way to a module can carry a cycle. */
export type Carries = (cycle: Cycle) => boolean;

export const CARRIES_ALL: Carries = () => true;
export const RESET: Cycle = { type: "reset" };

function allWrites(register: Register): Cycle[] {
  return Array.from({ length: 256 }, (_, byte) => Object.freeze({ type: "write", register, byte }));
}

// Shared, so that a stream of cycles allocates nothing.
const COMMANDS = allWrites("cmd");
const DATA = allWrites("data");

/** The cycle that writes the low eight bits of `byte` to the command register. */
export function cmd(byte: number): Cycle {
  if (typeof byte !== "number") throw wrongArgument("cmd: byte", "a number", byte);
  return COMMANDS[byte & 0xff];
}

/** The cycle that writes the low eight bits of `byte` to the data register. */
export function data(byte: number): Cycle {
  if (typeof byte !== "number") throw wrongArgument("data: byte", "a number", byte);
  return DATA[byte & 0xff];
}

export function checkCycle(name: string, cycle: Cycle): void {
  const hasRegister = typeof cycle === "object" && cycle && "register" in cycle &&
    ["cmd", "data"].includes(cycle.register);
  const isValid = cycle?.type === "write"
    ? hasRegister && typeof cycle.byte === "number"
    : cycle?.type === "read"
    ? hasRegister
    : cycle?.type === "reset";
  if (!isValid) throw wrongArgument(name, "a cycle, such as cmd(0x01) or data(0x41)", cycle);
}

export function hex(byte: number): string {
  return byte.toString(16).toUpperCase().padStart(2, "0");
}

/** A cycle as the script statement that makes it. */
export function formatCycle(cycle: Cycle): string {
  if (cycle.type === "write") return `${cycle.register} ${hex(cycle.byte)}`;
  return cycle.type === "read" ? `read ${cycle.register}` : "reset";
}
