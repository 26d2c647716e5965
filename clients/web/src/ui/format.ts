import { Mode, Phase, type WorldInfo } from "throng";

/** As 1:05, or 2:01:05 after an hour. */
export function formatClock(seconds: number, decimals = 0): string {
  if (seconds <= -1) return `−${formatClock(-seconds, decimals)}`;
  const scale = 10 ** decimals;
  const units = Math.floor(Math.max(seconds, 0) * scale + 1e-6);
  const whole = Math.floor(units / scale);
  const two = (value: number) => String(value % 60).padStart(2, "0");
  const minutes = Math.floor(whole / 60);
  const start = minutes < 60 ? minutes : `${Math.floor(minutes / 60)}:${two(minutes)}`;
  const fraction = decimals > 0 ? `.${String(units % scale).padStart(decimals, "0")}` : "";
  return `${start}:${two(whole)}${fraction}`;
}

/** As "1 run" or "1,200 runs". */
export function formatCount(count: number | bigint, thing: string): string {
  return `${count.toLocaleString("en")} ${thing}${Number(count) === 1 ? "" : "s"}`;
}

/** The vehicles are among the agents. */
export function formatPeople(agents: number, vehicles = 0): string {
  const count = agents - vehicles;
  const people = `${count.toLocaleString("en")} ${count === 1 ? "person" : "people"}`;
  if (vehicles === 0) return people;
  const traffic = formatCount(vehicles, "vehicle");
  return count > 0 ? `${people}, ${traffic}` : traffic;
}

export function formatStart(rfc3339: string): string {
  const style = { month: "short", day: "numeric", hour: "2-digit", minute: "2-digit" } as const;
  return new Date(rfc3339).toLocaleString(undefined, style);
}

export function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** The server's messages are clauses, made to follow "throng: ". */
export function asSentence(text: string): string {
  return capitalize(text) + (/[.?!]$/.test(text) ? "" : ".");
}

export function phaseName({ phase, mode }: WorldInfo): string {
  if (phase === Phase.ENDED) return "Ended";
  if (mode === Mode.LOCKSTEP) return "Lockstep";
  return phase === Phase.PAUSED ? "Paused" : "Live";
}

/** With three digits, or all the whole ones. */
export function formatFigure(value: number | undefined): string {
  if (value === undefined || !Number.isFinite(value)) return "–";
  const digits = Math.abs(value) < 100 ? { maximumSignificantDigits: 3 } : undefined;
  return value.toLocaleString("en", digits ?? { maximumFractionDigits: 0 });
}

/** Of a slowed clock, as 0.63×. */
export function formatSpeed(speed: number): string {
  return `${formatFigure(Number(speed.toPrecision(2)))}×`;
}

const COLUMN_UNITS = new Map(
  Object.entries({ m: "m", s: "s", mps: "m/s", mps2: "m/s²", percent: "%" }),
);

/** The words and the unit in a column's name, such as `top_speed_mps`. */
export function describeColumn(name: string): { title: string; unit: string } {
  const [, words, ending] = /^(.+)_([^_]+)$/.exec(name) ?? [];
  const unit = COLUMN_UNITS.get(ending) ?? "";
  return { title: capitalize((unit ? words : name).replaceAll("_", " ")), unit };
}

export function formatBytes(bytes: number | bigint): string {
  if (bytes < 1e3) return `${bytes} B`;
  const [size, unit] = bytes < 1e6 ? [1e3, "kB"] : bytes < 1e9 ? [1e6, "MB"] : [1e9, "GB"];
  return `${formatFigure(Number(bytes) / size)} ${unit}`;
}
