// Commands as a shell takes them.

/** A flag comes once for each of its values, and not at all for an empty one. */
export function commandLineOf(words: string[], flags: Record<string, unknown>): string {
  const options = Object.entries(flags).flatMap(([flag, value]) =>
    [value]
      .flat()
      .flatMap((it) => (it === undefined || it === "" ? [] : [`--${flag}`, String(it)])),
  );
  return ["throng", ...words, ...options].map(shellWord).join(" ");
}

function shellWord(word: string): string {
  return /^[\w.,:=+/-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
