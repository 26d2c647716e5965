// The buttons of the top bar, and the questions that they lead to.
import { useState } from "preact/hooks";
import { HOME_HREF } from "../../state/address.js";
import { isConflict } from "../../state/errors.js";
import {
  Button,
  Confirm,
  Dialog,
  IconButton,
  Menu,
  MenuItem,
  NameDialog,
  saveFile,
  useShortcuts,
} from "../../ui/kit/index.js";
import type { Editor } from "../editor.js";
import { SceneryDialog } from "./scenery_dialog.js";

type Question = "save as" | "rename" | "delete" | "conflict" | "scenery";

/** What is half typed in a field of the properties belongs to what is saved or run. */
function commitField(): void {
  const field = document.activeElement;
  if (field instanceof HTMLInputElement) field.blur();
}

export function FileActions({ editor }: { editor: Editor }) {
  const { lobby, filing, intake } = editor;
  const { savedName } = filing;
  const [question, setQuestion] = useState<Question>();
  const [saving, setSaving] = useState(false);
  const close = () => setQuestion((open) => (open === question ? undefined : open));
  const save = async (overwrite = false) => {
    commitField();
    if (saving) return;
    if (!lobby.connected)
      return lobby.notify("There is no connection. Your edits are kept in this browser meanwhile.");
    if (savedName === undefined) return setQuestion("save as");
    setSaving(true);
    await filing
      .save(savedName, { overwrite })
      .catch((error: Error) =>
        isConflict(error) ? setQuestion("conflict") : lobby.notify(error.message),
      );
    setSaving(false);
  };
  const run = () => {
    commitField();
    void editor.run();
  };
  const revert = () => lobby.attempt(() => filing.revert());
  const remove = () =>
    lobby.attempt(async () => {
      await filing.delete();
      location.assign(HOME_HREF);
    });
  const downloadWalls = () =>
    lobby.attempt(async () => {
      const { glb } = await lobby.client.library.exportWalls({ yaml: filing.yaml });
      saveFile(`${filing.name}.glb`, new Blob([glb.slice()], { type: "model/gltf-binary" }));
    });
  const answer = (action: () => unknown) => () => {
    close();
    action();
  };
  useShortcuts("The editor", [
    { keys: ["Ctrl+Enter"], does: "Run", run },
    { keys: ["Ctrl+S"], does: "Save", run: () => save() },
    { keys: ["Ctrl+O"], does: "Load a plan", run: () => intake.pickPlan() },
    { keys: ["Ctrl+Z"], does: "Undo", run: () => editor.draft.undo() },
    { keys: ["Ctrl+Shift+Z", "Ctrl+Y"], does: "Redo", run: () => editor.draft.redo() },
    { keys: ["Ctrl+D"], does: "Duplicate", run: () => editor.board.duplicate() },
    { keys: ["Ctrl+Space"], does: "In the text: list what may come here" },
    { keys: ["Ctrl+F"], does: "In the text: find and replace" },
  ]);
  return (
    <>
      <IconButton
        worded
        icon="upload"
        label="Load a plan"
        shortcut="Ctrl+O"
        onClick={() => intake.pickPlan()}
      />
      <IconButton
        worded
        icon="save"
        label="Save"
        shortcut="Ctrl+S"
        disabled={savedName !== undefined && !filing.isEdited}
        onClick={() => save()}
      />
      <Menu icon="more" label="More">
        <MenuItem
          icon="download"
          onClick={() => saveFile(`${filing.name}.yaml`, filing.yaml, "application/yaml")}
        >
          Download
        </MenuItem>
        <MenuItem icon="download" hint="glTF" onClick={downloadWalls}>
          Download the walls
        </MenuItem>
        <MenuItem icon="layers" onClick={() => setQuestion("scenery")}>
          Attach glTF scenery…
        </MenuItem>
        <hr />
        <MenuItem icon="save" onClick={() => setQuestion("save as")}>
          Save as…
        </MenuItem>
        <MenuItem
          icon="edit"
          disabled={savedName === undefined}
          onClick={() => setQuestion("rename")}
        >
          Rename…
        </MenuItem>
        <MenuItem icon="restart" disabled={!filing.isEdited} onClick={revert}>
          Discard changes
        </MenuItem>
        <MenuItem
          icon="trash"
          disabled={savedName === undefined}
          onClick={() => setQuestion("delete")}
        >
          Delete…
        </MenuItem>
      </Menu>
      <Button
        kind="primary"
        icon="play"
        title="Run (Ctrl+Enter)"
        disabled={!lobby.connected}
        onClick={run}
      >
        Run
      </Button>

      {question === "save as" && (
        <NameDialog
          title="Save the scenario"
          action="Save"
          initial={
            ["new", "among"].includes(filing.source.kind) ? filing.name : `${filing.name} copy`
          }
          mayReplace
          onName={(name, overwrite) => filing.save(name, { overwrite })}
          onClose={close}
        />
      )}
      {question === "rename" && (
        <NameDialog
          title="Rename the scenario"
          action="Rename"
          initial={filing.name}
          onName={(name) => filing.rename(name)}
          onClose={close}
        />
      )}
      {question === "scenery" && <SceneryDialog editor={editor} onClose={close} />}
      {question === "delete" && (
        <Confirm
          title={`Delete ${filing.name}?`}
          action="Delete scenario"
          onConfirm={remove}
          onClose={close}
        >
          It is deleted for everybody. The runs that were made from it stay.
        </Confirm>
      )}
      {question === "conflict" && (
        <Dialog title={`${filing.name} has changed on the server`} onClose={close}>
          <p>
            It was saved, renamed or deleted elsewhere since you opened it. If you load that
            version, Undo brings yours back.
          </p>
          <div class="actions stacked">
            <Button kind="primary" onClick={() => setQuestion("save as")}>
              Save mine under another name
            </Button>
            <Button onClick={answer(revert)}>Load the server’s</Button>
            <Button kind="danger" onClick={answer(() => save(true))}>
              Overwrite it
            </Button>
          </div>
        </Dialog>
      )}
    </>
  );
}
