import type { InputOptions, Log } from "../../logs/log.ts";
import type { TextSource } from "../../text/encoding.ts";
import type { Feed } from "../../text/feed.ts";

/** Where one input's bytes go. */
export interface Destination {
  readonly log: Log;
  readonly source: TextSource;
  open(options: InputOptions): Feed;
  /** Takes a chunk to its feed, and resolves when more is wanted. */
  deliver(feed: Feed, chunk: Uint8Array): Promise<void>;
  readonly signal: AbortSignal;
}
