// What was understood of a recording.

import { type DatasetList, Need, type RecordingReport, type Scene } from "throng";
import { populationVariable } from "../stage/palette.js";
import { asSentence, formatClock, formatFigure } from "../ui/format.js";
import { FactList, Icon, Section } from "../ui/kit/index.js";

const OPTION_WORDS: Record<string, string> = { fps: "frame rate" };

/** The server's messages name the options of the command line. */
export function inPageWords(message: string): string {
  const cause = message
    .replace(/; --[^;]*$/, "")
    .replace(/(?:the )?--([a-z]+)/g, (_, name) => `the ${OPTION_WORDS[name] ?? name}`);
  return asSentence(cause);
}

export function Warnings({ warnings }: { warnings: string[] }) {
  if (warnings.length === 0) return null;
  return (
    <ul class="doubts" aria-label="Warnings">
      {warnings.map((warning) => (
        <li key={warning}>
          <Icon name="warning" />
          {inPageWords(warning)}
        </li>
      ))}
    </ul>
  );
}

interface FactsProps {
  report: RecordingReport;
  formats: DatasetList["reads"];
  scene: Scene;
}

export function Facts({ report, formats, scene }: FactsProps) {
  const { figures, needs, dataset } = report;
  if (!figures?.lowM || !figures.highM) return null;
  const { format, lowM, highM, groups, sampleIntervalS, gaps } = figures;
  const [timed, scaled] = [!needs.includes(Need.FPS), !needs.includes(Need.UNIT)];
  const size = `${formatFigure(highM.x - lowM.x)} × ${formatFigure(highM.y - lowM.y)}`;
  const unknown = "not known yet";
  const samples = sampleIntervalS ? `every ${formatFigure(sampleIntervalS)} s` : "at uneven times";
  const facts = {
    File: dataset?.source ?? "",
    Format: formats.find(({ name }) => name === format)?.title ?? format,
    "Read with": dataset?.options ?? "",
    Rows: figures.rows.toLocaleString("en"),
    Tracks: figures.tracks.toLocaleString("en"),
    Gaps: gaps > 0 ? gaps.toLocaleString("en") : "",
    Duration: timed ? formatClock(figures.durationS, 1) : unknown,
    Samples: timed ? samples : unknown,
    Extent: `${size} ${scaled ? "m" : "units"}`,
    "Mean speed": timed && scaled ? `${figures.meanSpeedMps.toFixed(2)} m/s` : unknown,
  };
  return (
    <Section title="Figures">
      <FactList facts={facts} />
      {groups.length > 1 && (
        <table class="recording-classes">
          <thead>
            <tr>
              <th>Class</th>
              <th>Tracks</th>
              <th>m/s</th>
            </tr>
          </thead>
          <tbody>
            {groups.map(({ name, tracks, meanSpeedMps }, index) => (
              <tr key={name}>
                <td class="name">
                  <span
                    class="swatch"
                    style={{ color: `var(${populationVariable(scene, index)})` }}
                  />
                  {name}
                </td>
                <td>{tracks.toLocaleString("en")}</td>
                <td>{timed && scaled ? meanSpeedMps.toFixed(2) : "–"}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </Section>
  );
}
