// How far a job has come.
import { isJobOpen, type JobInfo, JobState } from "throng";
import { capitalize, formatClock } from "../ui/format.js";
import { Badge } from "../ui/kit/index.js";

export function StateBadge({ job }: { job: JobInfo }) {
  const name = job.cancelling ? "cancelling" : (JobState[job.state] ?? "unknown");
  return <Badge name={capitalize(name.toLowerCase())} />;
}

export function Progress({ job }: { job: JobInfo }) {
  const { id, done, total, unit, estimate } = job;
  const count = (it: bigint) => it.toLocaleString("en");
  return (
    <span class={isJobOpen(job) ? "job-progress open" : "job-progress"}>
      <progress
        aria-label={`Progress of job ${id}`}
        max={Number(total) || 1}
        value={Number(done)}
      />
      <span>
        {total > 0n ? `${count(done)} of ${count(total)} ${unit}` : "Not begun"}
        {estimate.case && `, ${formatClock(Math.ceil(estimate.value))} left`}
      </span>
    </span>
  );
}
