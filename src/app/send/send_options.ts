import type { Level } from "../../logs/records/levels.ts";

export interface SendOptions {
  readonly name: string;
  readonly level?: Level;
  readonly encoding?: string;
  readonly script?: boolean;
  readonly execute?: string[];
  readonly keep?: boolean;
  readonly strict?: boolean;
  readonly page?: string;
  readonly alert?: boolean;
  readonly for?: number;
  readonly follow?: boolean;
  readonly dim?: number;
  readonly dismiss?: boolean;
  readonly all?: boolean;
  readonly job?: string;
}
