// Downloads of trajectories, of a run or of a dataset, in each of the server's formats.

import { useEffect, useState } from "preact/hooks";
import type { DownloadLink, TrackFormatName, WriteOptions } from "throng";
import type { Lobby } from "../state/lobby.js";
import { MenuItem, saveLink } from "../ui/kit/index.js";

const FORMATS: [format: TrackFormatName, name: string, hint: string][] = [
  ["csv", "Trajectories", "CSV"],
  ["petrack", "For PeTrack", "Text"],
  ["jupedsim", "For JuPedSim", "SQLite"],
];

interface Props {
  lobby: Lobby;
  /** Asked only when it matters, as a list of runs knows none of their levels. */
  levels(): string[] | Promise<string[]>;
  offer(options: WriteOptions): Promise<DownloadLink>;
}

/** Items of a menu. JuPedSim's file holds one level, so each of several gets an item. */
export function SaveTracks({ lobby, levels, offer }: Props) {
  const [names, setNames] = useState<string[]>([]);
  // Without them the download itself says what is wrong.
  useEffect(() => void Promise.resolve(levels()).then(setNames, () => {}), []);
  const item = (name: string, hint: string, options: WriteOptions) => (
    <MenuItem
      key={name}
      hint={hint}
      onClick={() => lobby.attempt(async () => saveLink(await offer(options)))}
    >
      {name}
    </MenuItem>
  );
  return (
    <>
      {FORMATS.flatMap(([format, name, hint]) =>
        format === "jupedsim" && names.length > 1
          ? names.map((level) => item(`${name}, ${level}`, hint, { format, level }))
          : item(name, hint, { format }),
      )}
    </>
  );
}
