// A file's bytes as text, however it was saved.

const MARKS: [mark: number[], encoding: string][] = [
  [[0xff, 0xfe, 0, 0], "utf-32le"], // before UTF-16LE, whose mark its own begins with
  [[0, 0, 0xfe, 0xff], "utf-32be"],
  [[0xff, 0xfe], "utf-16le"],
  [[0xfe, 0xff], "utf-16be"],
];

// As server/data/input.c does.
export function decode(bytes: Uint8Array): string {
  let encoding = MARKS.find(([mark]) => mark.every((byte, i) => bytes[i] === byte))?.[1];
  if (!encoding && bytes.length >= 2 && !bytes[0] !== !bytes[1])
    encoding = bytes[0] ? "utf-16le" : "utf-16be";
  if (encoding?.startsWith("utf-32")) {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const pointAt = (i: number) =>
      String.fromCodePoint(view.getUint32(4 * i + 4, encoding === "utf-32le"));
    return Array.from({ length: Math.floor(bytes.length / 4) - 1 }, (_, i) => pointAt(i)).join("");
  }
  try {
    return new TextDecoder(encoding ?? "utf-8", { fatal: true }).decode(bytes);
  } catch (error) {
    if (encoding) throw error;
    return new TextDecoder("windows-1252").decode(bytes);
  }
}
