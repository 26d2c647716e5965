// When a run had everybody through, and how that compares with another.
import {
  Activity,
  type Agents,
  type Client,
  Encoding,
  EventKind,
  type RunInfo,
  type Runs,
  type Scene,
  Task,
} from "throng";

const STOPS_EACH = 100; // that are read at most, for each agent that is there at the end

export interface Finish {
  /** How many were still on their way at the end. */
  left: number;
  /** When the last one got there or, if any are left, when the run ended. */
  timeS: number;
}

/** Those who stay where their journeys end keep a world going, so its end tells nothing. */
export function countOnTheirWay({ task, activity }: Agents): number {
  return task.filter((it, row) => it > Task.IDLE && activity[row] !== Activity.ARRIVED).length;
}

/** Whether more people or journeys may start after the first have ended. */
export function mayGoOn({ populations, cues }: Scene): boolean {
  return cues.length > 0 || populations.some((it) => it.hasSource || it.hasScript);
}

async function lastAgentsOf(runs: Runs, { run, ticks }: RunInfo): Promise<Agents | undefined> {
  const { frames } = await runs.frames(run, { firstTick: Number(ticks), encoding: Encoding.PLAIN });
  return frames[0]?.body.case === "agents" ? frames[0].body.value : undefined;
}

/**
 * The ticks at which those arrived who stay where their journeys end. A history counts only those
 * who leave the world, so these are the last stops of those who are idle in the last frame.
 */
export async function stayingTicksOf({ runs }: Client, info: RunInfo): Promise<number[]> {
  const { id = [], task = [] } = (await lastAgentsOf(runs, info)) ?? {};
  const idle = new Set(id.filter((_, row) => task[row] === Task.IDLE));
  if (idle.size === 0) return [];
  const query = { kinds: [EventKind.REACHED], lastTick: Number(info.ticks), newestFirst: true };
  const stops = await runs.events(info.run, { ...query, limit: STOPS_EACH * id.length });
  return stops.flatMap(({ agent, tick }) => (idle.delete(agent) ? Number(tick) : []));
}

/** Undefined for a run that is not over, or in which nobody went anywhere. */
export async function finishOf(
  { runs }: Client,
  info: RunInfo,
  scene: Scene,
): Promise<Finish | undefined> {
  const { run, status, ticks, tickRateHz } = info;
  const agents = status === "running" ? undefined : await lastAgentsOf(runs, info);
  if (!agents) return undefined;
  const left = countOnTheirWay(agents);
  if (left > 0) return { left, timeS: Number(ticks) / tickRateHz };
  if (status !== "finished" && mayGoOn(scene)) return undefined;
  const kinds = [EventKind.REACHED, EventKind.ARRIVED];
  const [last] = await runs.events(run, { kinds, newestFirst: true, limit: 1 });
  return last && { left, timeS: Number(last.tick) / tickRateHz };
}

export function describeFinish(own: Finish, other: Finish): { text: string; wins: boolean } {
  // Rounded first, so that the lead is the difference of the two times that are shown.
  const [ownS, otherS] = [own, other].map(({ timeS }) => Math.round(timeS * 10) / 10);
  const time = `${ownS.toFixed(1)} s`;
  if (own.left > 0) {
    return { text: `${own.left.toLocaleString("en")} not through after ${time}`, wins: false };
  }
  if (ownS >= otherS) return { text: `Through in ${time}`, wins: false };
  const lead = `${other.left > 0 ? "over " : ""}${(otherS - ownS).toFixed(1)} s`;
  return { text: `Through in ${time}, ${lead} sooner`, wins: true };
}
