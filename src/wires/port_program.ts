/** What is known of the program at the other end of a display's virtual port. */
export interface Program {
  readonly connected: boolean;
  readonly lastByteAt: number | undefined;
}
