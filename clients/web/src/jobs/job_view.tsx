// One job: its progress and curve while it runs, then its results, and all that it was made from.
import { useMemo, useRef } from "preact/hooks";
import { type Client, type JobInfo, type JobReport, JobState } from "throng";
import { JOBS_HREF } from "../state/address.js";
import type { Lobby } from "../state/lobby.js";
import { asSentence, capitalize, describeColumn, formatClock, formatStart } from "../ui/format.js";
import { Chart, Failure, LinkButton, Loading, Section, usePolled } from "../ui/kit/index.js";
import { Page } from "../ui/page.js";
import { JobControls } from "./controls.js";
import { Facts, Files } from "./facts.js";
import { JOB_KINDS, type ResultsProps } from "./kinds.js";
import { Progress, StateBadge } from "./progress.js";

const EVERY_MS = 500;

export function JobView({ lobby, id }: { lobby: Lobby; id: bigint }) {
  const last = useRef<JobReport>();
  const ask = async ({ jobs }: Client) => {
    if (last.current?.job?.state === JobState.DONE) return last.current; // it never changes again
    last.current = await (last.current ? jobs.refresh(last.current) : jobs.get(id));
    return last.current;
  };
  const { value: report, error, refresh } = usePolled(lobby, ask, [id], EVERY_MS);
  const job = error ? undefined : report?.job;
  const leave = () => location.assign(JOBS_HREF);
  const actions = (
    <>
      {job && <JobControls {...{ lobby, job }} onChange={refresh} onDeleted={leave} />}
      <LinkButton href={JOBS_HREF}>All jobs</LinkButton>
    </>
  );
  return (
    <Page title={`Job ${id}`} details={job && <StateBadge job={job} />} actions={actions}>
      {!report && !error && <Loading title="Fetching the job…" />}
      {error && <Failure title="This job cannot be shown" error={error} />}
      {report && job && (
        <div class="home">
          <Heading job={job} />
          <Curves {...{ report, job }} />
          <Results {...{ lobby, report }} />
          {report.files.length > 0 && (
            <Section title="Files">
              <Files {...{ lobby, id }} files={report.files} />
            </Section>
          )}
          <Section title="Made from">
            <Facts json={report.specJson} />
            {report.inputs.length > 0 && <Files input {...{ lobby, id }} files={report.inputs} />}
          </Section>
        </div>
      )}
    </Page>
  );
}

function Heading({ job }: { job: JobInfo }) {
  const { title, kind, state, note, created, elapsedS, starts, release, engineVersion } = job;
  const facts = [
    capitalize(kind),
    `created ${formatStart(created)}`,
    starts > 0 && `ran for ${formatClock(elapsedS)}${starts > 1 ? ` in ${starts} parts` : ""}`,
    `throng ${release}, engine ${engineVersion}`,
  ];
  return (
    <div class="job-heading">
      <h2 class="name">{title}</h2>
      <p class="hint">{facts.filter(Boolean).join(" · ")}</p>
      {state !== JobState.DONE && <Progress job={job} />}
      {state === JobState.QUEUED && <p>It waits for the jobs before it.</p>}
      {note && <p role={state === JobState.FAILED ? "alert" : undefined}>{asSentence(note)}</p>}
    </div>
  );
}

/** A chart for each series, since their scales have nothing in common. */
function Curves({ report: { curve }, job }: { report: JobReport; job: JobInfo }) {
  const charts = useMemo(
    () =>
      curve.map(({ name, x, y }) => [{ label: name, color: "--chart-0", timesS: x, values: y }]),
    [curve],
  );
  if (charts.length === 0) return null;
  return (
    <Section title="Curves">
      <div class="job-curves">
        {charts.map((series) => (
          <Chart
            key={series[0].label}
            {...describeColumn(series[0].label)}
            subject={`job ${job.id}`}
            counts={job.unit}
            series={series}
          />
        ))}
      </div>
    </Section>
  );
}

function Results({ lobby, report }: ResultsProps) {
  const kind = JOB_KINDS.find((it) => it.kind === report.job?.kind);
  if (report.job?.state !== JobState.DONE && !kind?.showsEarly) return null;
  if (kind?.Results) return <kind.Results {...{ lobby, report }} />;
  return (
    <Section title="Results">
      <Facts json={report.summaryJson} />
    </Section>
  );
}
