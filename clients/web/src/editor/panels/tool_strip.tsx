import {
  IconButton,
  Menu,
  MenuItem,
  PathIcon,
  useShortcuts,
  useStore,
} from "../../ui/kit/index.js";
import { TOOLS } from "../board/tools.js";
import type { Editor } from "../editor.js";
import { removeLevel } from "../text/levels.js";

const POINTER = "M3.5 2.5l9 5-4 1.2-1.7 4z";
const MAGNET = "M3 2.5v6a5 5 0 0 0 10 0v-6h-3.2v6a1.8 1.8 0 0 1-3.6 0v-6zM3 5.5h3.2M9.8 5.5H13";

export function ToolStrip({ editor }: { editor: Editor }) {
  const { board, draft } = editor;
  useStore(board);
  const choices = [
    { name: "Select", key: "V", icon: POINTER, tool: undefined },
    ...TOOLS.map((tool) => ({ ...tool, tool })),
  ];
  useShortcuts(
    "The editor’s tools",
    choices.map(({ name, key, tool }) => ({
      keys: [key],
      does: name,
      run: () => editor.use(tool),
    })),
  );
  return (
    <div class="tool-strip">
      <fieldset class="tools segments" aria-label="Tools">
        {choices.map(({ name, key, icon, tool }) => (
          <button
            key={name}
            type="button"
            aria-label={name}
            title={`${name} (${key})`}
            aria-pressed={board.tool === tool}
            onClick={() => editor.use(tool)}
          >
            <PathIcon path={icon} />
            <span>{name}</span>
          </button>
        ))}
      </fieldset>
      <button
        type="button"
        class="icon-button quiet"
        aria-label="Snap"
        title="Snap to walls and the grid (hold Alt not to)"
        aria-pressed={board.snaps}
        onClick={() => board.set({ snaps: !board.snaps })}
      >
        <PathIcon path={MAGNET} />
      </button>
      <IconButton
        quiet
        icon="undo"
        label="Undo"
        shortcut="Ctrl+Z"
        disabled={!draft.canUndo}
        onClick={() => draft.undo()}
      />
      <IconButton
        quiet
        icon="redo"
        label="Redo"
        shortcut="Ctrl+Shift+Z"
        disabled={!draft.canRedo}
        onClick={() => draft.redo()}
      />
    </div>
  );
}

/** One level is drawn on at a time. */
export function Levels({ editor }: { editor: Editor }) {
  const { board, draft, intake } = editor;
  const { levels } = draft.sketch;
  return (
    <nav class="levels segments card" aria-label="Levels">
      {levels.length > 1 &&
        levels.map(({ name }, level) => (
          <button
            key={level}
            type="button"
            aria-pressed={level === draft.level}
            onClick={() => draft.showLevel(level)}
          >
            <span class="name">{name}</span>
          </button>
        ))}
      <Menu quiet worded={levels.length < 2} icon="down" label="Floor and levels">
        <MenuItem icon="plus" onClick={() => editor.addLevel()}>
          Add a level
        </MenuItem>
        <MenuItem icon="upload" onClick={() => intake.pickFloor()}>
          Replace this floor with a plan…
        </MenuItem>
        <MenuItem
          icon="trash"
          disabled={levels.length < 2}
          onClick={() => board.edit((sketch) => removeLevel(sketch, draft.level))}
        >
          Delete this level
        </MenuItem>
      </Menu>
    </nav>
  );
}
