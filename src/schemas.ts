// What the schemas for JSON from outside share. A schema's output is also the type of what is written.
import * as v from "./valibot.ts";
import { printable } from "./errors.ts";

export class InvalidData extends Error {}

/** The last moment of the year 9999, since ISO 8601 has four digits for a year. */
export const LATEST_DATE = 253_402_300_799_999;
/** A complaint quotes the value, which may be long. */
const COMPLAINT_CHARACTERS = 160;

export type Schema<Value> = v.GenericSchema<unknown, Value>;

export const NUMBER = v.pipe(v.number(), v.finite());
export const AMOUNT = v.pipe(NUMBER, v.minValue(0));
/** Milliseconds since 1970. */
export const DATE = v.pipe(AMOUNT, v.maxValue(LATEST_DATE));
export const countUpTo = (most: number) => v.pipe(AMOUNT, v.integer(), v.maxValue(most));
export const COUNT = countUpTo(Number.MAX_SAFE_INTEGER);
export const PERCENT = countUpTo(100);
export const FLAG = optional(v.boolean());

/** Unlike valibot's own, its field cannot be left out by whoever writes it. In a list, JSON has null for nothing. */
export function optional<Value>(schema: Schema<Value>) {
  return v.pipe(v.nullish(schema, null), v.transform((value) => value ?? undefined));
}

/** It is cut to a length, and nothing is left in it that a terminal would act on. */
export function textOf(longest: number) {
  return v.pipe(v.string(), v.transform((text) => printable(text.slice(0, longest)).toWellFormed()));
}

export function listOf<Value>(schema: Schema<Value>, longest: number) {
  return v.pipe(v.array(schema), v.maxLength(longest));
}

/** Throws `InvalidData`, which says where the fault is. */
export function validate<Value>(schema: Schema<Value>, data: unknown): Value {
  const { success, output, issues } = v.safeParse(schema, data, { abortEarly: true });
  if (success) return output;
  const path = v.getDotPath(issues[0]);
  const complaint = issues[0].message.replace(/^Invalid \w+: E/, "e").slice(0, COMPLAINT_CHARACTERS);
  throw new InvalidData(path ? `at ${path}: ${complaint}` : complaint);
}

export function parseJson<Value>(schema: Schema<Value>, text: string): Value {
  return validate(v.pipe(v.string(), v.parseJson(undefined, "JSON was expected"), schema), text);
}
