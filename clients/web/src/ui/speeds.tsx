// How fast a world or a recording goes.
import { formatFigure } from "./format.js";
import { Select } from "./kit/index.js";

const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 5, 10, 25, 100];

/** The next that is on offer, or the same at either end. */
export function nextSpeed(speed: number, way: "slower" | "faster"): number {
  return (
    (way === "slower"
      ? SPEEDS.filter((it) => it < speed).at(-1)
      : SPEEDS.find((it) => it > speed)) ?? speed
  );
}

export function SpeedSelect(props: {
  value: number;
  disabled?: boolean;
  onChange(speed: number): void;
}) {
  const speeds = [...new Set([...SPEEDS, props.value])].sort((a, b) => a - b);
  return (
    <Select
      label="Speed"
      title="Speed ([ and ])"
      options={speeds.map((it) => [it, `${formatFigure(it)}×`])}
      {...props}
    />
  );
}
