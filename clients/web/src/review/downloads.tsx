import type { RunInfo, TableName, TickRange } from "throng";
import type { Lobby } from "../state/lobby.js";
import { MenuItem, saveFile, saveLink } from "../ui/kit/index.js";
import { SaveTracks } from "./save_tracks.js";

const TABLES: [table: TableName, name: string, format: string][] = [
  ["events", "Events", "CSV"],
  ["messages", "Messages", "CSV"],
  ["history", "Head counts", "CSV"],
  ["poses", "Heads and hands", "CSV"],
  ["participants", "Participants' codes", "CSV"],
  ["scenario", "Scenario", "YAML"],
];

/** The items of a menu. */
export function downloadItems(lobby: Lobby, { run }: RunInfo, range?: TickRange) {
  const { runs } = lobby.client;
  const save = async (table: TableName) => saveLink(await runs.download(run, table, range));
  const saveWalls = async () => {
    const { glb } = await lobby.client.library.exportWalls({ run });
    saveFile(`run-${run}-walls.glb`, new Blob([glb.slice()], { type: "model/gltf-binary" }));
  };
  const saveMarkers = async () =>
    saveFile(`run-${run}-markers.csv`, await lobby.client.markers.csv({ run }), "text/csv");
  return (
    <>
      <SaveTracks
        lobby={lobby}
        levels={async () => (await runs.open(run)).scene?.levels.map(({ name }) => name) ?? []}
        offer={(options) => runs.download(run, "trajectories", range, options)}
      />
      {TABLES.map(([table, name, format]) => (
        <MenuItem key={table} hint={format} onClick={() => lobby.attempt(() => save(table))}>
          {name}
        </MenuItem>
      ))}
      <MenuItem hint="CSV" onClick={() => lobby.attempt(saveMarkers)}>
        Markers
      </MenuItem>
      <MenuItem hint="glTF" onClick={() => lobby.attempt(saveWalls)}>
        Walls
      </MenuItem>
    </>
  );
}
