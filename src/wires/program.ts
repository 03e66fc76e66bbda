import { asBoolean, asDate, objectOf, optional } from "../untrusted.ts";

/** What is known of the program at the other end of a display's virtual port. */
export const asProgram = objectOf({ connected: asBoolean, lastByteAt: optional(asDate) });
export type Program = ReturnType<typeof asProgram>;
