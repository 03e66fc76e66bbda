import { Command } from "@commander-js/extra-typings";
import { printable } from "../src/errors.ts";
import { listPorts } from "../src/host/ports/port_list.ts";
import { printLines, report } from "../src/host/streams.ts";
import { checkUnix } from "../src/host/system.ts";
import { examples } from "./help.ts";

export function portsCommand() {
  return new Command("ports")
    .description("List the serial ports, by names that survive replugging.")
    .addHelpText("after", examples(["vfd ports", "the paths for --serial"]))
    .action(() => {
      checkUnix("a serial port");
      const ports = listPorts();
      if (ports.length === 0) report("no serial port was found", "Plug in the adapter or board, and try again.");
      return printLines(
        ports.map(({ path, device }) => path === device ? printable(path) : `${printable(path)}\t${printable(device)}`),
      );
    });
}
