// A file that the user chose at home, on its way to the view that reads it.

/** The kinds of file that the editor reads. */
export const PLAN_FILES = ".dxf,.dwg,.geojson,.json,.wkt,.txt,.xml,.yaml,.yml";

let offered: File | undefined;

export function offerFile(file: File): void {
  offered = file;
}

/** Gives it once. */
export function takeOfferedFile(): File | undefined {
  const file = offered;
  offered = undefined;
  return file;
}
