// What can be done to a dataset, on Home and in its own view.
import { useState } from "preact/hooks";
import { SaveTracks } from "../review/save_tracks.js";
import type { Lobby } from "../state/lobby.js";
import { Confirm, Menu, MenuItem, NameDialog } from "../ui/kit/index.js";

interface Props {
  lobby: Lobby;
  name: string;
  quiet?: boolean;
  /** With its new name, or with none once it is deleted. */
  onChange(name?: string): void;
}

export function DatasetMenus({ lobby, name, quiet, onChange }: Props) {
  const [asking, setAsking] = useState<"rename" | "delete">();
  const { datasets } = lobby.client;
  const close = () => setAsking(undefined);
  const rename = async (newName: string) => onChange((await datasets.rename(name, newName)).name);
  const remove = () => lobby.attempt(() => datasets.delete(name).then(() => onChange()));
  return (
    <>
      <Menu quiet={quiet} icon="download" label={`Download ${name}`} disabled={!lobby.connected}>
        <SaveTracks
          lobby={lobby}
          levels={async () => (await datasets.get(name)).figures?.levels ?? []}
          offer={(options) => datasets.download(name, options)}
        />
      </Menu>
      <Menu quiet={quiet} icon="more" label={`More for ${name}`} disabled={!lobby.connected}>
        <MenuItem icon="edit" onClick={() => setAsking("rename")}>
          Rename…
        </MenuItem>
        <MenuItem icon="trash" onClick={() => setAsking("delete")}>
          Delete…
        </MenuItem>
      </Menu>
      {asking === "rename" && (
        <NameDialog
          title="Rename the dataset"
          noun="Dataset"
          action="Rename"
          initial={name}
          onName={rename}
          onClose={close}
        />
      )}
      {asking === "delete" && (
        <Confirm
          title="Delete the dataset?"
          action="Delete dataset"
          onConfirm={remove}
          onClose={close}
        >
          <bdi>{name}</bdi> goes for good. Runs keep the tracks that they played, but saved
          scenarios that name it no longer load.
        </Confirm>
      )}
    </>
  );
}
