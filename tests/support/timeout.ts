// Loaded before each test file, so that a test that hangs fails by name. Deno has no option for a default timeout.

/** Far above the slowest test on a busy machine. */
const TIMEOUT_MS = 240_000;

const register = Deno.test;

Deno.test = Object.assign((nameOrDefinition, fn?) => {
  const definition = fn ? { name: nameOrDefinition, fn } : nameOrDefinition;
  register({ timeout: TIMEOUT_MS, ...definition });
}, register);
