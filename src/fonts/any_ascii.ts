// Named in full, since a project that imports mod.ts by its path does not get our import map.
export { default as anyAscii } from "npm:any-ascii@0.3.3";
