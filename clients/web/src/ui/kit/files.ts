// Files to and from the user's machine.
import type { DownloadLink, MeasuredFile } from "throng";

const LONGEST_NAME = 120;
const KEEP_MS = 60_000; // the browser reads the content some time after the click

/** Offers a download. The name may hold anybody's text. */
export function saveFile(name: string, content: Blob | string, type = "text/plain"): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(
    content instanceof Blob ? content : new Blob([content], { type }),
  );
  link.download = name
    .replace(/[^\p{L}\p{N}._-]+/gu, "-")
    .slice(-LONGEST_NAME)
    .replace(/^[.-]+/, "");
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_MS);
}

/** The browser streams the file to the disk, so it may be of any size. */
export function saveLink({ url, fileName }: DownloadLink): void {
  Object.assign(document.createElement("a"), { href: url, download: fileName }).click();
}

export function blobOf({ data, mediaType }: MeasuredFile): Blob {
  return new Blob([new Uint8Array(data)], { type: mediaType });
}

/** The security policy lets a picture come as data, and not as a blob. */
export function dataUrlOf(blob: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(blob);
  });
}

/** Asks for a file; `accept` is as ".yaml,.wkt". Call it straight from a click or a key. */
export function pickFile(accept: string): Promise<File | undefined> {
  const input = Object.assign(document.createElement("input"), { type: "file", accept });
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve(input.files?.[0]);
    input.click();
  });
}

type Cell = string | number | null | undefined;

export function toCsv(rows: Cell[][]): string {
  return rows.map((row) => `${row.map(csvCell).join(",")}\r\n`).join("");
}

function csvCell(cell: Cell): string {
  if (typeof cell !== "string") return Number.isFinite(cell) ? String(cell) : "";
  // A spreadsheet would take these for the start of a formula. Text that has its own ' before one
  // gets another, so that a reader can always take one off.
  const text = /^[\s']*[=+\-@]|^[ ']*[\t\r\n]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
