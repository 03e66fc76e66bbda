// Checks for parsed JSON that comes from outside. Each gives the value with its type, or throws.
import { printable } from "./errors.ts";

export class InvalidData extends Error {}

/** The last moment of the year 9999, since ISO 8601 has four digits for a year. */
export const LATEST_DATE = 253_402_300_799_999;

function checked<T>(value: unknown, isValid: boolean, kind: string): T {
  if (!isValid) throw new InvalidData(`${kind} was expected`);
  return value as T;
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new InvalidData("JSON was expected");
  }
}

export function asObject(value: unknown): Record<string, unknown> {
  return checked(value, typeof value === "object" && value !== null && !Array.isArray(value), "an object");
}

export function asList(value: unknown, longest = Infinity): unknown[] {
  return checked(value, Array.isArray(value) && value.length <= longest, "a list");
}

export function asCount(value: unknown, most = Number.MAX_SAFE_INTEGER): number {
  return checked(value, Number.isInteger(value) && Number(value) >= 0 && Number(value) <= most, "a count");
}

export function asNumber(value: unknown, least = -Infinity): number {
  return checked(value, Number.isFinite(value) && Number(value) >= least, "a number");
}

/** Milliseconds since 1970. */
export function asDate(value: unknown): number {
  return checked(value, typeof value === "number" && value >= 0 && value <= LATEST_DATE, "a date");
}

/** It is cut to a length, and nothing is left in it that a terminal would act on. */
export function asText(value: unknown, longest: number): string {
  return printable(checked<string>(value, typeof value === "string", "text").slice(0, longest)).toWellFormed();
}

export function asChoice<T>(value: unknown, choices: readonly T[]): T {
  return checked(value, choices.includes(value as T), `one of ${choices.join(", ")}`);
}

/** JSON leaves out what is undefined, and in a list makes it null. */
export function ifGiven<T>(value: unknown, check: (value: unknown) => T): T | undefined {
  return value === undefined || value === null ? undefined : check(value);
}
