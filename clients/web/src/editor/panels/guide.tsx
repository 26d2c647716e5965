// The line at the foot of the picture that says what to do next.
import { formatPeople } from "../../ui/format.js";
import { Button, Icon, Segments, useStore } from "../../ui/kit/index.js";
import { CROWD, EXIT, type Tool } from "../board/tools.js";
import type { Editor } from "../editor.js";
import { isIdle } from "../text/additions.js";

const FORMS = [
  [false, "Box"],
  [true, "Polygon"],
] as const;

export function Guide({ editor }: { editor: Editor }) {
  useStore(editor.board);
  useStore(editor.intake);
  const step = nextStep(editor);
  return (
    <div class="foot" role="status">
      {step && <div class="guide card">{step}</div>}
    </div>
  );
}

function ToolHelp({ editor, tool }: { editor: Editor; tool: Tool }) {
  const { board } = editor;
  const setForm = (byCorners: boolean) => {
    board.set({ byCorners });
    editor.use(tool);
  };
  return (
    <>
      <p>{board.isTracing ? "Click each corner, and then the first again." : tool.hint}</p>
      {tool.form === "ring" && (
        <Segments label="Shape" options={FORMS} value={board.byCorners} onChange={setForm} />
      )}
      <Button kind="quiet" onClick={() => editor.use(undefined)}>
        {tool.form === "dots" ? "Done" : "Cancel"}
      </Button>
    </>
  );
}

function nextStep(editor: Editor) {
  const { board, checker, draft, filing, intake, missingFile } = editor;
  const { error, report } = checker;
  const populations = draft.sketch.all("population");
  const offer = (text: string, action: string, onClick: () => void) => (
    <>
      <p>{text}</p>
      <Button onClick={onClick}>{action}</Button>
    </>
  );
  if (intake.progress) {
    return (
      <>
        <p>Uploading {intake.progress.name}</p>
        <progress aria-label="Upload" value={intake.progress.share} />
      </>
    );
  }
  if (missingFile)
    return offer(`The scenario needs the file ${missingFile}.`, "Choose the file", () =>
      intake.pickPlan(),
    );
  if (error && !(board.tool && populations.length > 0)) {
    return (
      <>
        <Icon name="warning" />
        {offer(
          draft.typed ? "The text has a fault, so the picture stays as it was." : error.message,
          "Show the fault",
          () => editor.reveal(error),
        )}
      </>
    );
  }
  if (board.tool) return <ToolHelp editor={editor} tool={board.tool} />;
  if (populations.length === 0)
    return offer("Nobody is here yet.", "Place a crowd", () => editor.use(CROWD));
  if (
    populations.every(({ map }) => isIdle(draft.sketch, map)) &&
    draft.sketch.source.section("timeline").length === 0
  )
    return offer("They have nowhere to go.", "Place an exit", () => editor.use(EXIT));
  if (filing.source.kind !== "new" || !report) return undefined;
  if (!filing.isEdited)
    return offer("This room runs as it is. Drag things about, or:", "Load your own plan", () =>
      intake.pickPlan(),
    );
  return offer(
    report.agents > 0 ? `Ready, with ${formatPeople(report.agents, report.vehicles)}.` : "Ready.",
    "Watch it run",
    () => editor.run(),
  );
}
