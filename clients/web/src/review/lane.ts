// What the timeline draws of one run, in shares of its width. It knows nothing of the page.
import { EventKind, type RunSurvey, type WorldEvent } from "throng";
import { countsOf, type Group, groupOf } from "./groups.js";
import type { Span } from "./span.js";

export interface Stretch {
  from: number;
  to: number;
}

export interface Mark {
  at: number;
  timeS: number;
  event: WorldEvent;
  group: Group;
}

export interface Bin extends Stretch {
  fromS: number;
  toS: number;
  /** Of the groups that have any there, from the bottom up. */
  counts: [Group, number][];
  total: number;
}

export interface Lane {
  /** Where the run has frames. */
  extent: Stretch;
  marks: Mark[];
  bins: Bin[];
  alarms: Stretch[];
  gaps: Stretch[];
}

const LEAST_HEIGHT = 0.07; // of a bar, so that one event shows among thousands

/** `whole` is the survey of all the run, and `part` that of the span, or the same. */
export function laneOf(whole: RunSurvey, part: RunSurvey, groups: Group[], span: Span): Lane {
  const { tickRateHz = 1, firstTick = 0n, ticks = 0n, replayable } = whole.info ?? {};
  const timeOf = (tick: bigint) => Number(tick) / tickRateHz;
  const stretch = (from: bigint, to: bigint) => ({
    from: span.shareOf(timeOf(from)),
    to: span.shareOf(timeOf(to < ticks ? to : ticks)),
  });

  const marks = part.notable.flatMap((event) => {
    const [group, timeS] = [groupOf(event), timeOf(event.tick)];
    return group && groups.includes(group)
      ? [{ at: span.shareOf(timeS), timeS, event, group }]
      : [];
  });

  // Where there are too many to mark, the marked kinds are counted too.
  const counted = groups.filter(({ marked }) => !marked || part.moreNotable);
  const rows = counted.map((group) => countsOf(part, group.kinds));
  const bins = Array.from({ length: part.counts[0]?.counts.length ?? 0 }, (_, bin): Bin => {
    const from = part.binsAfterTick + BigInt(bin) * part.binTicks;
    const counts = counted
      .map((group, row): [Group, number] => [group, rows[row][bin] ?? 0])
      .filter(([, count]) => count > 0);
    const total = counts.reduce((sum, [, count]) => sum + count, 0);
    const to = from + part.binTicks;
    return { ...stretch(from, to), fromS: timeOf(from), toS: timeOf(to), counts, total };
  });

  const switches = whole.notable.filter(({ kind }) => kind === EventKind.ALARM);
  const knownUntil = whole.moreNotable ? (whole.notable.at(-1)?.tick ?? ticks) : ticks;
  const alarms = switches.flatMap(({ alarm, tick }, index) =>
    alarm ? [stretch(tick, switches[index + 1]?.tick ?? knownUntil)] : [],
  );
  const gaps = whole.gaps
    .filter(({ commands, poses }) => commands || poses || !replayable)
    .map((gap) => stretch(gap.firstTick, gap.lastTick));
  return { extent: stretch(firstTick, ticks), marks, bins, alarms, gaps };
}

/**
 * The bars of a group, as a path in a box 1 wide and 1 high. Heights go by the square root, or one
 * burst would flatten all else.
 */
export function barsOf(bins: Bin[], group: Group, most: number): string {
  const bars = bins.map(({ from, to, counts, total }) => {
    const index = counts.findIndex(([other]) => other === group);
    if (index < 0) return "";
    const heightEach = Math.sqrt(total / most) / total;
    const heights = counts.map(([, count]) => Math.max(count * heightEach, LEAST_HEIGHT));
    const below = heights.slice(0, index).reduce((sum, height) => sum + height, 0);
    return `M${from} ${1 - below}H${to}v${-heights[index]}H${from}z`;
  });
  return bars.join("");
}

/** Those within `reach` of a place, the nearest first. */
export function marksNear(marks: Mark[], at: number, reach: number): Mark[] {
  const away = (mark: Mark) => Math.abs(mark.at - at);
  return marks.filter((mark) => away(mark) <= reach).sort((a, b) => away(a) - away(b));
}

const RULER_STEPS_S = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21600];
const DAY_S = 86400;

/** The round times in a span, at most about so many. */
export function rulerOf(span: Span, most: number): number[] {
  const leastS = span.lengthS / Math.max(most, 1);
  const stepS = RULER_STEPS_S.find((it) => it >= leastS) ?? Math.ceil(leastS / DAY_S) * DAY_S;
  const first = Math.ceil(span.fromS / stepS);
  const length = Math.floor(span.toS / stepS) - first + 1;
  return Array.from({ length }, (_, index) => (first + index) * stepS);
}
