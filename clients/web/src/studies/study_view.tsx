// The experimenter's view of a study: who is in it now, how far all have got, and what came out.

import type { Study } from "throng";
import { InviteButton } from "../access/invite_dialog.js";
import { HOME_HREF, participateHref } from "../state/address.js";
import type { Lobby } from "../state/lobby.js";
import { formatCount } from "../ui/format.js";
import {
  Failure,
  LinkButton,
  Loading,
  Menu,
  MenuItem,
  Section,
  saveFile,
  usePolled,
} from "../ui/kit/index.js";
import { Page } from "../ui/page.js";
import { Present } from "./present.js";
import { Progress } from "./progress.js";
import { Summary } from "./summary.js";

const POLL_MS = 500;

export function StudyView({ lobby, study: id }: { lobby: Lobby; study: number }) {
  const { value, error, refresh } = usePolled(lobby, (it) => it.studies.get(id), [id], POLL_MS);
  const act = (action: () => Promise<unknown>) => lobby.attempt(action).then(refresh);
  const name = value?.info?.name ?? `Study ${id}`;
  return (
    <Page
      title={name}
      details={value && <span class="hint">{describe(value)}</span>}
      actions={
        <>
          <LinkButton icon="person" href={participateHref(id)}>
            Take part
          </LinkButton>
          <InviteButton client={lobby.client} study={id} />
          <Downloads lobby={lobby} id={id} name={name} />
        </>
      }
    >
      {value ? (
        <div class="home study">
          <Section title="Here now">
            <Present {...{ lobby, id, act }} study={value} />
          </Section>
          {value.participants.length > 0 && (
            <>
              <Section title="Participants">
                <Progress {...{ lobby, id, act }} study={value} />
              </Section>
              <Section title="Results">
                <Summary lobby={lobby} id={id} conditions={value.conditions} />
              </Section>
            </>
          )}
        </div>
      ) : error ? (
        <Failure title={`Study ${id} cannot be opened`} error={error}>
          <LinkButton href={HOME_HREF}>Go home</LinkButton>
        </Failure>
      ) : (
        <Loading title="Opening the study…" />
      )}
    </Page>
  );
}

function describe({ info, conditions }: Study): string {
  const { id, trials, groupSize = 1 } = info ?? {};
  const how = groupSize > 1 ? `in groups of ${groupSize}` : "singly";
  return `Study ${id} · ${formatCount(conditions.length, "condition")} · ${formatCount(trials ?? 0, "trial")} each, ${how}`;
}

function Downloads({ lobby, id, name }: { lobby: Lobby; id: number; name: string }) {
  const { studies, markers } = lobby.client;
  const tables = [
    ["Results", () => studies.csv(id)],
    ["All attempts", () => studies.csv(id, { attempts: true })],
    ["Markers", () => markers.csv({ study: id })],
  ] as const;
  const save = async (table: string, text: Promise<string>) =>
    saveFile(`${name}-${table.toLowerCase()}.csv`, await text, "text/csv");
  return (
    <Menu worded icon="download" label="Download">
      {tables.map(([table, read]) => (
        <MenuItem key={table} hint="CSV" onClick={() => lobby.attempt(() => save(table, read()))}>
          {table}
        </MenuItem>
      ))}
    </Menu>
  );
}
