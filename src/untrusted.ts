// Checks for parsed JSON that comes from outside. Each gives the value with its type, or throws.
import { printable } from "./errors.ts";

/** A check's result is also the type of what is written, so that the two sides cannot differ. */
export type Reader<T> = (value: unknown) => T;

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

export function objectOf<T>(fields: { [Field in keyof T]-?: Reader<T[Field]> }): Reader<T> {
  const readers = Object.entries<Reader<unknown>>(fields);
  return (value) => Object.fromEntries(readers.map(([name, read]) => [name, read(asObject(value)[name])])) as T;
}

export function asList(value: unknown, longest = Infinity): unknown[] {
  return checked(value, Array.isArray(value) && value.length <= longest, "a list");
}

export function listOf<T>(read: Reader<T>, longest?: number): Reader<T[]> {
  return (value) => asList(value, longest).map((item) => read(item));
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

/** For text that is never printed as it is. */
export function asString(value: unknown): string {
  return checked(value, typeof value === "string", "text");
}

/** It is cut to a length, and nothing is left in it that a terminal would act on. */
export function textOf(longest: number): Reader<string> {
  return (value) => printable(asString(value).slice(0, longest)).toWellFormed();
}

export function oneOf<T>(choices: readonly T[]): Reader<T> {
  return (value) => checked(value, choices.includes(value as T), `one of ${choices.join(", ")}`);
}

/** JSON leaves out what is undefined, and in a list makes it null. */
export function optional<T>(read: Reader<T>): Reader<T | undefined> {
  return (value) => value === undefined || value === null ? undefined : read(value);
}

export const asBoolean: Reader<boolean> = (value) => value === true;
export const asFlag = optional(asBoolean);
export const asPercent: Reader<number> = (value) => asCount(value, 100);
export const asAmount: Reader<number> = (value) => asNumber(value, 0);
