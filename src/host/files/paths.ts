// How a path is spelled depends on the system, so even this much belongs to the host.
export { basename, dirname, join, resolve } from "node:path";
