import { useLayoutEffect, useRef } from "preact/hooks";
import { formatFigure, formatPeople } from "../../ui/format.js";
import { Icon } from "../../ui/kit/index.js";
import type { Editor } from "../editor.js";

/** The text, over what the server makes of it. */
export function TextPane({ editor }: { editor: Editor }) {
  const { draft, checker, lobby } = editor;
  const { report, problems } = checker;
  const slot = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => slot.current?.replaceChildren(draft.element), [draft]);
  const isUnchecked = !checker.isCurrent && !lobby.connected;
  return (
    <div class="text-pane">
      <div ref={slot} class="code" />
      <section
        class="findings"
        aria-label="Check"
        aria-live="polite"
        aria-busy={!checker.isCurrent}
      >
        {isUnchecked && <p>Your edits are kept, and are checked when the connection is back.</p>}
        {!isUnchecked && report && (
          <p class="ready">
            <Icon name="check" />
            Ready to run: {formatPeople(report.agents, report.vehicles)} at the start, on{" "}
            {formatFigure(report.areaM2)} m²
          </p>
        )}
        {!report && problems.length === 0 && !isUnchecked && <p>Checking…</p>}
        {problems.map((problem, i) => (
          <button
            key={i}
            type="button"
            class={problem.severity}
            onClick={() => editor.reveal(problem)}
          >
            <Icon name="warning" />
            <span>
              {problem.line > 0 && <b>Line {problem.line} </b>}
              {problem.message}
            </span>
          </button>
        ))}
      </section>
    </div>
  );
}
