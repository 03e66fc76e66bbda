// What the process was started with.

export type Variables = (name: string) => string | undefined;

export const variable: Variables = (name) => Deno.env.get(name);

export const COMMAND_LINE: readonly string[] = Deno.args;
