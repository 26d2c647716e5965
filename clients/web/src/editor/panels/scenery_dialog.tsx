import { useEffect, useState } from "preact/hooks";
import type { AssetInfo } from "throng";
import { asSentence, formatBytes } from "../../ui/format.js";
import { Button, Dialog, IconButton } from "../../ui/kit/index.js";
import type { Editor } from "../editor.js";

/** The models that the server has, to place one again or to delete it, and the way to add one. */
export function SceneryDialog({ editor, onClose }: { editor: Editor; onClose(): void }) {
  const { lobby, intake } = editor;
  const { library } = lobby.client;
  const [assets, setAssets] = useState<AssetInfo[]>();
  const [refusal, setRefusal] = useState<Error>();
  const [doomed, setDoomed] = useState<string>();
  const list = async () => {
    setAssets((await library.listAssets()).assets.filter(({ name }) => name));
    setRefusal(undefined);
  };
  useEffect(() => void list().catch(setRefusal), []);
  const leaveTo = (action: () => unknown) => () => {
    onClose();
    action();
  };
  return (
    <Dialog title="Scenery" onClose={onClose}>
      <p>
        A glTF model is for the 3D view, and changes nothing in a run. It is a .glb file, or a .gltf
        with its data embedded.
      </p>
      <ul class="assets">
        {assets?.map(({ name, bytes }) => (
          <li key={name}>
            <span class="name">{name}</span>
            <span class="hint">{formatBytes(bytes)}</span>
            {doomed === name ? (
              <Button
                kind="danger"
                onClick={() => library.deleteAsset(name).then(list).catch(setRefusal)}
              >
                Delete for good
              </Button>
            ) : (
              <Button
                aria-label={`Place ${name}`}
                onClick={leaveTo(() => intake.placeScenery(name))}
              >
                Place
              </Button>
            )}
            <IconButton
              quiet
              icon="trash"
              label={`Delete ${name}`}
              pressed={doomed === name}
              onClick={() => setDoomed(doomed === name ? undefined : name)}
            />
          </li>
        ))}
        {refusal && (
          <li class="danger">
            <p role="alert">{asSentence(refusal.message)}</p>
          </li>
        )}
      </ul>
      <div class="actions">
        <Button kind="primary" icon="upload" onClick={leaveTo(() => intake.pickScenery())}>
          Upload a model
        </Button>
      </div>
    </Dialog>
  );
}
