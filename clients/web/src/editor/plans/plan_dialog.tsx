// What the server understood of a drawing, with the options that change it.

import type { PlanLayer, PlanReport, Remark } from "throng";
import { asSentence, formatCount, formatFigure } from "../../ui/format.js";
import { Button, Dialog, Field, Loading, Select, useStore } from "../../ui/kit/index.js";
import type { PlanImport } from "./plan_import.js";
import { PlanPicture } from "./plan_picture.js";

const UNITS = [
  ["", "As in the file"],
  ["m", "Metres"],
  ["cm", "Centimetres"],
  ["mm", "Millimetres"],
  ["ft", "Feet"],
  ["in", "Inches"],
  ["deg", "Degrees"],
] as const;

const ROLES = [
  ["walkable", "Floor"],
  ["walls", "Walls"],
  ["obstacles", "Obstacles"],
  ["doors", "Doors"],
  ["exits", "Exits"],
  ["starts", "Starts"],
  ["rooms", "Rooms"],
  ["ignore", "Left out"],
] as const;

const worded = ({ line, message }: Remark) =>
  `${line ? `Line ${line}: ` : ""}${asSentence(message).replaceAll("`", "")}`;

export function PlanDialog({ plan }: { plan: PlanImport }) {
  useStore(plan);
  const { report, failure } = plan;
  const fault = failure ? asSentence(failure.message) : report?.error && worded(report.error);
  const hasPicture = report !== undefined && report.picture.length > 0;
  return (
    <Dialog
      title={`Import ${plan.name}`}
      size={hasPicture ? "large" : undefined}
      onClose={() => plan.close()}
    >
      <div class={hasPicture ? "plan-import pictured" : "plan-import"} aria-busy={plan.isBusy}>
        {!report && !failure && <Loading title="Reading the plan…" />}
        {hasPicture && <PlanPicture picture={report.picture} />}
        <div class="plan-details">
          {fault && (
            <p class="plan-fault" role="alert">
              {fault}
            </p>
          )}
          {report && !fault && <Summary report={report} />}
          {report?.warnings.map((warning, i) => (
            <p key={i} class="plan-warning">
              {worded(warning)}
            </p>
          ))}
          {hasPicture && <Options plan={plan} report={report} />}
          {hasPicture && (
            <ul class="plan-layers" aria-label="Layers">
              {report.layers.map((layer) => (
                <Layer key={layer.name} plan={plan} layer={layer} />
              ))}
            </ul>
          )}
        </div>
      </div>
      <div class="actions">
        <Button onClick={() => plan.close()}>Cancel</Button>
        <Button kind="primary" disabled={!plan.isUsable} onClick={() => plan.close(report)}>
          Use this plan
        </Button>
      </div>
    </Dialog>
  );
}

function Summary({ report }: { report: PlanReport }) {
  const { areaM2, sizeM, exits, doors, rooms, obstacles, closedGaps } = report;
  const things = {
    exit: exits,
    door: doors,
    room: rooms,
    obstacle: obstacles,
    "closed gap": closedGaps,
  };
  return (
    <p role="status">
      <strong>
        {formatFigure(areaM2)} m², {sizeM?.x.toFixed(1)} by {sizeM?.y.toFixed(1)} m
      </strong>
      <br />
      {Object.entries(things)
        .filter(([, count]) => count > 0)
        .map(([thing, count]) => formatCount(count, thing))
        .join(", ")}
    </p>
  );
}

function Options({ plan, report }: { plan: PlanImport; report: PlanReport }) {
  const { unit = "", gapM, thicknessM, storey = "" } = plan.options;
  const length = (
    label: string,
    value: number | undefined,
    usual: number,
    key: "gapM" | "thicknessM",
  ) => (
    <Field label={label}>
      <input
        type="number"
        min={0}
        max={2}
        step={0.05}
        defaultValue={value ?? usual}
        onChange={({ currentTarget: { valueAsNumber } }) =>
          plan.set({ [key]: Number.isNaN(valueAsNumber) ? undefined : valueAsNumber })
        }
      />
    </Field>
  );
  const own =
    report.unitSource === "file" || report.unitSource === "format" ? ` (${report.unit})` : "";
  return (
    <div class="plan-options">
      <Field label="Unit">
        <Select<string>
          label="Unit"
          options={UNITS.map(([value, words]) => [value, value ? words : words + own] as const)}
          value={unit}
          onChange={(chosen) => plan.set({ unit: chosen })}
        />
      </Field>
      {length("Close gaps up to (m)", gapM, 0.2, "gapM")}
      {length("Single-line walls (m)", thicknessM, 0.1, "thicknessM")}
      {report.storeys.length > 1 && (
        <Field label="Storey">
          <Select<string>
            label="Storey"
            options={[["", "Nearest the ground"], ...report.storeys.map((it) => [it, it] as const)]}
            value={storey}
            onChange={(chosen) => plan.set({ storey: chosen })}
          />
        </Field>
      )}
    </div>
  );
}

function Layer({ plan, layer }: { plan: PlanImport; layer: PlanLayer }) {
  const { layers } = plan.options;
  const chosen =
    layers && Object.hasOwn(layers, layer.name) && !Array.isArray(layers) && layers[layer.name];
  return (
    <li>
      <div>
        <span class="name">{layer.name}</span>{" "}
        {layer.figures > 0 && <span class="hint">{formatCount(layer.figures, "figure")}</span>}
        {layer.leftOut.map(({ count, kind, why }) => (
          <div key={kind + why} class="hint">
            {count} {kind} left out: {why}
          </div>
        ))}
      </div>
      {layer.figures > 0 && (
        <Select<string>
          label={`Role of ${layer.name}`}
          options={ROLES}
          value={chosen || layer.role || "ignore"}
          onChange={(role) => plan.setRole(layer.name, role)}
        />
      )}
    </li>
  );
}
