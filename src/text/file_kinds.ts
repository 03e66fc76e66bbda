// Files that are no text, as their first bytes tell, and how to read each.
import { hexOf } from "../bytes.ts";
import { BINARY_PICTURE, HINTS } from "../hints.ts";

interface FileKind {
  readonly name: string;
  readonly hint: string;
}

const unpackWith = (command: string) => `Unpack it on the way in: ${command} FILE | vfd`;

/** A signature is matched against the first bytes, in hex. */
const FILE_KINDS: readonly (FileKind & { readonly signature: RegExp })[] = [
  { signature: /^1f8b08/, name: "gzip data", hint: unpackWith("zcat") },
  { signature: /^fd377a58/, name: "xz data", hint: unpackWith("xzcat") },
  { signature: /^28b52ffd/, name: "zstd data", hint: unpackWith("zstdcat") },
  { signature: /^425a683[1-9]314159/, name: "bzip2 data", hint: unpackWith("bzcat") },
  { signature: /^504b0304/, name: "a zip archive", hint: unpackWith("unzip -p") },
  { signature: /^4c504b5348485248/, name: "a systemd journal", hint: "Read it with: journalctl --file FILE | vfd" },
  {
    signature: /^(fffe0000|0000feff)/,
    name: "UTF-32 text",
    hint: "Convert it on the way in: iconv -f UTF-32 -t UTF-8 FILE | vfd",
  },
  { signature: /^7f454c46/, name: "binary data", hint: "For bytes meant for a module, use vfd raw." },
];

export const BINARY_FILE: FileKind = { name: "binary data, not text", hint: "If it is text, give its --encoding." };

const PICTURE: FileKind = { name: "a picture", hint: HINTS.picture.advice };

export function fileKindOf(head: Uint8Array): FileKind | undefined {
  if (BINARY_PICTURE.test(String.fromCharCode(...head.subarray(0, 8)))) return PICTURE;
  const start = hexOf(head.subarray(0, 8));
  return FILE_KINDS.find(({ signature }) => signature.test(start));
}
