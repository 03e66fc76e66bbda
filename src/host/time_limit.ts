// Breaks off work that would never give the event loop a turn.
import process from "node:process";
import vm from "node:vm";
import type { TimeLimit } from "../logs/filter.ts";
import { codeOf } from "./system_errors.ts";

const script = new vm.Script("task()");
const context = vm.createContext({});

/** The time is the processor's, roughly, so that a process that was stopped or starved is not blamed for it. */
export const timeLimit: TimeLimit = (ms, task) => {
  context.task = task;
  for (let before: NodeJS.CpuUsage | undefined;; before ??= process.cpuUsage()) {
    try {
      // Asking for the processor's time is slow, so the first try is a short one without.
      return { result: script.runInContext(context, { timeout: before ? ms : Math.ceil(ms / 10) }) };
    } catch (error) {
      if (codeOf(error) !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
      if (before && process.cpuUsage(before).user / 1000 > ms / 2) return undefined;
    }
  }
};
