// A job's settings, summary and files, whatever its kind.

import { Fragment } from "preact";
import { useMemo } from "preact/hooks";
import type { JobFileInfo } from "throng";
import type { Lobby } from "../state/lobby.js";
import { formatBytes } from "../ui/format.js";
import { Fold, IconButton, saveFile } from "../ui/kit/index.js";

const LONGEST_LINE = 160;

/** The members of a JSON object. */
export function Facts({ json }: { json: string }) {
  const members = useMemo(() => Object.entries<unknown>(JSON.parse(json || "{}")), [json]);
  return (
    <dl class="job-facts">
      {members.map(([key, value]) => (
        <Fragment key={key}>
          <dt>{key.replaceAll("_", " ")}</dt>
          <dd>
            <Value value={value} />
          </dd>
        </Fragment>
      ))}
    </dl>
  );
}

function Value({ value }: { value: unknown }) {
  const line = inWords(value);
  if (line.length <= LONGEST_LINE && !line.includes("\n")) return <bdi>{line}</bdi>;
  return (
    <Fold title={Array.isArray(value) ? `${value.length} items` : "Show"}>
      <pre>{typeof value === "string" ? value : JSON.stringify(value, null, 2)}</pre>
    </Fold>
  );
}

function inWords(value: unknown): string {
  if (Array.isArray(value)) return value.map(inWords).join(", ") || "none";
  if (value === null) return "–";
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}

interface FilesProps {
  lobby: Lobby;
  id: bigint;
  files: JobFileInfo[];
  input?: boolean;
}

export function Files({ lobby, id, files, input }: FilesProps) {
  const save = async (name: string) =>
    saveFile(`job-${id}-${name}`, new Blob([await lobby.client.jobs.file(id, name, { input })]));
  return (
    <table class="run-table job-table">
      <thead>
        <tr>
          <th>{input ? "Input" : "File"}</th>
          <th class="hash roomier">SHA-256</th>
          <th class="figure">Size</th>
          <th class="row-actions">
            <span class="unseen">Actions</span>
          </th>
        </tr>
      </thead>
      <tbody>
        {files.map(({ name, hash, bytes }) => (
          <tr key={name}>
            <td class="name">{name}</td>
            <td class="roomier">
              <code>{hash}</code>
            </td>
            <td class="figure">{formatBytes(bytes)}</td>
            <td class="row-actions">
              <IconButton
                quiet
                icon="download"
                label={`Download ${name}`}
                disabled={!lobby.connected}
                onClick={() => lobby.attempt(() => save(name))}
              />
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
