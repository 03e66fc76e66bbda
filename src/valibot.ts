// Named in full, since a project that imports mod.ts by its path does not get our import map.
export * from "npm:valibot@1.6.0";
