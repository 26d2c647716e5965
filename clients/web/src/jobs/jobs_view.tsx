// The list of jobs, and the buttons that start one.
import { useState } from "preact/hooks";
import type { JobInfo } from "throng";
import { jobHref } from "../state/address.js";
import type { Lobby } from "../state/lobby.js";
import { formatClock, formatStart } from "../ui/format.js";
import { Button, Fetching, Section, usePolled } from "../ui/kit/index.js";
import { Page } from "../ui/page.js";
import { JobControls } from "./controls.js";
import { JOB_KINDS, type JobKind } from "./kinds.js";
import { Progress, StateBadge } from "./progress.js";
import { Workers } from "./workers.js";

const PAGE_JOBS = 25;
const EVERY_MS = 1000;

export function JobsView({ lobby }: { lobby: Lobby }) {
  return (
    <Page title="Jobs">
      <div class="home">
        <Start lobby={lobby} />
        <List lobby={lobby} />
        <Workers lobby={lobby} />
      </div>
    </Page>
  );
}

function Start({ lobby }: { lobby: Lobby }) {
  const [chosen, setChosen] = useState<JobKind>();
  return (
    <div class="start">
      <div>
        <h2>Start a job</h2>
        <p>
          Jobs run in turn, in the time that live worlds leave. They go on when you close this page.
        </p>
      </div>
      {JOB_KINDS.filter(({ Form }) => Form).map((kind, index) => (
        <Button
          key={kind.kind}
          kind={index === 0 ? "primary" : undefined}
          onClick={() => setChosen(kind)}
        >
          {kind.action}…
        </Button>
      ))}
      {chosen?.Form && (
        <chosen.Form
          lobby={lobby}
          onStarted={({ id }) => location.assign(jobHref(id))}
          onClose={() => setChosen(undefined)}
        />
      )}
    </div>
  );
}

function List({ lobby }: { lobby: Lobby }) {
  // The last job of each page that has been turned.
  const [turned, setTurned] = useState<bigint[]>([]);
  const before = turned.at(-1);
  const { value, error, refresh } = usePolled(
    lobby,
    (client) => client.jobs.list({ before, limit: PAGE_JOBS }),
    [before],
    EVERY_MS,
  );
  const last = value?.more ? value.jobs.at(-1)?.id : undefined;
  const tools = (before || last) && (
    <>
      <Button disabled={!before} onClick={() => setTurned(turned.slice(0, -1))}>
        Newer
      </Button>
      <Button
        disabled={!last || last === before}
        onClick={() => last && setTurned([...turned, last])}
      >
        Older
      </Button>
    </>
  );
  return (
    <Section title="Jobs" tools={tools}>
      <Fetching what="jobs" {...{ value, error, refresh }} />
      {value?.jobs.length === 0 && (
        <p class="vacant">
          None yet. Those of the command line are listed too, if they use this server’s database.
        </p>
      )}
      {value && value.jobs.length > 0 && (
        <table class="run-table job-table">
          <thead>
            <tr>
              <th>Job</th>
              <th class="kind roomier">Kind</th>
              <th class="status">State</th>
              <th class="share roomy">Progress</th>
              <th class="started roomier">Created</th>
              <th class="figure roomier">Ran for</th>
              <th class="row-actions">
                <span class="unseen">Actions</span>
              </th>
            </tr>
          </thead>
          <tbody>
            {value.jobs.map((job) => (
              <Row key={job.id} {...{ lobby, job }} onChange={refresh} />
            ))}
          </tbody>
        </table>
      )}
    </Section>
  );
}

function Row({ lobby, job, onChange }: { lobby: Lobby; job: JobInfo; onChange(): void }) {
  return (
    <tr>
      <td>
        <a href={jobHref(job.id)}>
          <span class="number">{String(job.id)}</span> <span class="name">{job.title}</span>
        </a>
      </td>
      <td class="roomier">{job.kind}</td>
      <td title={job.note}>
        <StateBadge job={job} />
      </td>
      <td class="roomy">
        <Progress job={job} />
      </td>
      <td class="roomier">{formatStart(job.created)}</td>
      <td class="figure roomier">{formatClock(job.elapsedS)}</td>
      <td class="row-actions">
        <JobControls quiet {...{ lobby, job, onChange }} onDeleted={onChange} />
      </td>
    </tr>
  );
}
