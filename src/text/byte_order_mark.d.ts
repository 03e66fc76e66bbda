// The package's own types need Node's, which the build of the library's types does not have.
export function getBOMEncoding(bytes: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" | null;
