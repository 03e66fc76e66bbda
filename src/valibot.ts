// deno-lint-ignore no-import-prefix -- whoever imports the library by its path has no import map
export * from "npm:valibot@1.6.0";
