// What a file does not say of itself.

import { useState } from "preact/hooks";
import { Need, type RecordingReport } from "throng";
import { decode } from "../state/text.js";
import { formatFigure } from "../ui/format.js";
import { Button, Field, Fold, pickFile, Section, Select } from "../ui/kit/index.js";
import type { Intake } from "./intake.js";

const UNITS = { m: "metres", cm: "centimetres", mm: "millimetres", ft: "feet", in: "inches" };
const [SCALE, HOMOGRAPHY] = ["scale", "homography"];
const FIELDS = {
  id: "Id",
  t: "Time",
  frame: "Frame",
  x: "x",
  y: "y",
  z: "z",
  level: "Level",
  class: "Class",
  kind: "Kind",
  heading: "Heading",
  length: "Length",
  width: "Width",
  x2: "Second x",
  y2: "Second y",
  t2: "Second time",
  lost: "Lost",
  part: "Part of the id",
};
const MOST_HOMOGRAPHY_BYTES = 4096;

export function OptionsForm({ intake }: { intake: Intake }) {
  const { report, options, formats } = intake;
  const found = options.format
    ? undefined
    : formats.find(({ name }) => name === report?.figures?.format);
  const lacks = (need: Need) => report?.needs.includes(need) ?? false;
  const columns = report && report.examples.length > 0 && <Columns {...{ intake, report }} />;
  // Once they have been asked for they stay in sight, so that the form does not jump.
  const [asksColumns] = useState(lacks(Need.COLUMNS) || !report);
  return (
    <Section title="How to read it">
      <Field label="Format">
        <Select
          label="Format"
          options={[
            ["", found?.title ?? "By its content"],
            ...formats.map(({ name, title }) => [name, title] as const),
          ]}
          value={options.format ?? ""}
          onChange={(format) => intake.set({ format })}
        />
      </Field>
      <Scale intake={intake} isLacking={lacks(Need.UNIT)} />
      {(report?.countsFrames || options.fps) && (
        <Field
          label="Frame rate"
          hint={lacks(Need.FPS) ? "The file does not say. How many frames a second?" : undefined}
        >
          <NumberInput
            isLacking={lacks(Need.FPS)}
            placeholder={lacks(Need.FPS) ? "" : `${formatFigure(report?.figures?.fps)} a second`}
            onNumber={(fps) => intake.set({ fps })}
          />
        </Field>
      )}
      {asksColumns ? columns : columns && <Fold title="Columns">{columns}</Fold>}
    </Section>
  );
}

interface NumberProps {
  placeholder: string;
  isLacking: boolean;
  /** Undefined once it is empty, or no number. */
  onNumber(value: number | undefined): void;
}

function NumberInput({ placeholder, isLacking, onNumber }: NumberProps) {
  return (
    <input
      type="text"
      inputMode="decimal"
      autocomplete="off"
      placeholder={placeholder}
      aria-invalid={isLacking}
      onInput={({ currentTarget }) => {
        const value = Number(currentTarget.value.replace(",", "."));
        onNumber(value > 0 ? value : undefined);
      }}
    />
  );
}

function Scale({ intake, isLacking }: { intake: Intake; isLacking: boolean }) {
  const [way, setWay] = useState("");
  const [own] = useState(intake.report?.figures?.unit ?? "");
  const choose = (chosen: string) => {
    setWay(chosen);
    intake.set({ unit: chosen in UNITS ? chosen : undefined, homography: undefined });
  };
  const stated = Object.entries(UNITS).find(([unit]) => unit === own)?.[1] ?? own;
  const ask =
    own === "pixel"
      ? "The positions are pixels. Give their size, or a homography."
      : "The file does not say.";
  return (
    <>
      <Field label="Unit" hint={isLacking && !way ? ask : undefined}>
        <Select
          label="Unit"
          aria-invalid={isLacking && !way}
          options={[
            ["", stated && own !== "pixel" ? `As found: ${stated}` : "Choose…"],
            ...Object.entries(UNITS),
            [SCALE, "pixels of a size"],
            [HOMOGRAPHY, "pixels, by a homography"],
          ]}
          value={way}
          onChange={choose}
        />
      </Field>
      {way === SCALE && (
        <Field label="Pixel size">
          <NumberInput
            isLacking={!intake.options.unit}
            placeholder="metres in one pixel"
            onNumber={(unitM) => intake.set({ unit: unitM?.toString() })}
          />
        </Field>
      )}
      {way === HOMOGRAPHY && <Homography intake={intake} />}
    </>
  );
}

/** Commas part the numbers, unless that gives other than nine. */
function matrixOf(text: string): number[] | undefined {
  return [text.replaceAll(",", " "), text.replaceAll(",", ".")]
    .map((spelt) => (spelt.match(/[^\s;[\]]+/g) ?? []).map(Number))
    .find((numbers) => numbers.length === 9 && numbers.every(Number.isFinite));
}

function Homography({ intake }: { intake: Intake }) {
  const [text, setText] = useState("");
  const take = (typed: string) => {
    setText(typed);
    intake.set({ homography: matrixOf(typed) });
  };
  const load = async () => {
    const file = await pickFile(".txt,.csv");
    if (file)
      take(decode(new Uint8Array(await file.slice(0, MOST_HOMOGRAPHY_BYTES).arrayBuffer())));
  };
  return (
    <>
      <Field label="Homography" hint="Three rows of three numbers, from (x, y, 1) to metres.">
        <textarea
          rows={3}
          wrap="off"
          spellcheck={false}
          aria-invalid={!intake.options.homography}
          value={text}
          onInput={({ currentTarget }) => take(currentTarget.value)}
        />
      </Field>
      <Button icon="upload" onClick={load}>
        Load a homography
      </Button>
    </>
  );
}

function Columns({ intake, report }: { intake: Intake; report: RecordingReport }) {
  const pairs = (intake.options.columns ?? report.columns)
    .split(",")
    .map((pair) => pair.split("="));
  const fields = report.examples.map(
    (_, index) => pairs.find(([, at]) => Number(at) === index + 1)?.[0] ?? "",
  );
  const assign = (column: number, chosen: string) => {
    const rivals = ["t", "frame"].includes(chosen) ? ["t", "frame"] : [chosen];
    const next = fields.map((field, index) =>
      index === column ? chosen : rivals.includes(field) ? "" : field,
    );
    const all = Object.keys(FIELDS).map((field) => `${field}=${next.indexOf(field) + 1 || "_"}`);
    intake.set({ columns: all.join(",") });
  };
  return (
    <div class="recording-columns">
      {report.needs.includes(Need.COLUMNS) && (
        <p class="lacking">Say which columns hold the id, the time or frame, x and y.</p>
      )}
      {report.examples.map((example, index) => {
        const heading = report.headings[index] || `Column ${index + 1}`;
        return (
          <div key={index}>
            <span class="name">{heading}</span>
            <span class="name hint">{example}</span>
            <Select
              label={heading}
              options={[["", "–"], ...Object.entries(FIELDS)]}
              value={fields[index]}
              onChange={(field) => assign(index, field)}
            />
          </div>
        );
      })}
    </div>
  );
}
