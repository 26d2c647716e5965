// The table of studies, and the ways to start one.

import { useState } from "preact/hooks";
import type { StudySource } from "throng";
import { studyHref } from "../../state/address.js";
import type { Lobby } from "../../state/lobby.js";
import { decode } from "../../state/text.js";
import { formatStart } from "../format.js";
import { Failure, Fetching, Menu, MenuItem, pickFile, Section, usePolled } from "../kit/index.js";

export function Studies({ lobby }: { lobby: Lobby }) {
  const { value, error, refresh } = usePolled(lobby, (client) => client.studies.list());
  const [refusal, setRefusal] = useState<Error>();
  const start = async (source: StudySource) => {
    const { info } = await lobby.client.studies.start(source);
    if (info) location.assign(studyHref(info.id));
  };
  const load = async () => {
    const file = await pickFile(".yaml,.yml");
    if (file) await start({ yaml: decode(new Uint8Array(await file.arrayBuffer())) });
  };
  const menu = (
    <Menu worded icon="plus" label="Start a study">
      <MenuItem icon="upload" onClick={() => load().catch(setRefusal)}>
        From a file
      </MenuItem>
      {value?.bundled.map(({ name }) => (
        <MenuItem
          key={name}
          hint="bundled"
          onClick={() => start({ bundled: name }).catch(setRefusal)}
        >
          {name}
        </MenuItem>
      ))}
    </Menu>
  );
  return (
    <Section title="Studies" tools={menu}>
      <Fetching what="studies" {...{ value, error, refresh }} />
      {refusal && <Failure title="The study was not started" error={refusal} />}
      {value?.studies.length === 0 && (
        <p class="vacant">
          None yet. A study takes participants through trials in a balanced order, in VR or on a
          screen.
        </p>
      )}
      {value && value.studies.length > 0 && (
        <table class="run-table dataset-table">
          <thead>
            <tr>
              <th>Study</th>
              <th class="started roomy">Started</th>
              <th class="figure roomy">Trials</th>
              <th class="figure">People</th>
              <td class="tick" />
            </tr>
          </thead>
          <tbody>
            {value.studies.map(({ id, name, description, created, trials, participants }) => (
              <tr key={id}>
                <td>
                  <a href={studyHref(id)} title={description}>
                    <span class="number">{id}</span> <span class="name">{name}</span>
                  </a>
                </td>
                <td class="roomy">{formatStart(created)}</td>
                <td class="figure roomy">{trials}</td>
                <td class="figure">{participants}</td>
                <td />
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </Section>
  );
}
