// What the colours of signals mean.
import { useEffect, useRef } from "preact/hooks";
import { signalColor } from "throng";

const STEPS = 33; // across a picture, from −1 to 1

export function SignalSwatch({ signal }: { signal: readonly number[] }) {
  return <span class="swatch" style={{ color: cssOf(signal) }} />;
}

export function SignalKey({ channels }: { channels: number }) {
  return (
    <figure class="signal-key">
      <figcaption>Signal</figcaption>
      {channels > 2 ? <Corners channels={channels} /> : <Square channels={channels} />}
    </figure>
  );
}

/** The first channel goes across, and any second one up. */
function Square({ channels }: { channels: number }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const rows = channels > 1 ? STEPS : 1;
  useEffect(() => {
    const pen = canvas.current?.getContext("2d");
    const valueAt = (step: number) => (2 * step) / (STEPS - 1) - 1;
    for (let i = 0; pen && i < STEPS * rows; i++) {
      const [x, y] = [i % STEPS, Math.floor(i / STEPS)];
      pen.fillStyle = cssOf([valueAt(x), -valueAt(y)].slice(0, channels));
      pen.fillRect(x, y, 1, 1);
    }
  }, [channels]);
  const axis = (name: string, label: string) => (
    <p class={name}>
      <span>−1</span> {label} <span>1</span>
    </p>
  );
  return (
    <>
      {channels > 1 && axis("up", "second")}
      <canvas ref={canvas} width={STEPS} height={rows} class={rows > 1 ? "square" : undefined} />
      {axis("across", channels > 1 ? "first" : "0")}
    </>
  );
}

/** Three or four channels have no flat picture, so each is shown alone. */
function Corners({ channels }: { channels: number }) {
  const alone = (channel: number, value: number) =>
    Array.from({ length: channels }, (_, k) => (k === channel ? value : 0));
  return (
    <ul>
      {["First", "Second", "Third", "Fourth"].slice(0, channels).map((name, channel) => (
        <li key={name}>
          <SignalSwatch signal={alone(channel, -1)} />
          <SignalSwatch signal={alone(channel, 1)} />
          {name} at −1, 1
        </li>
      ))}
      <li>Darker is quieter</li>
    </ul>
  );
}

function cssOf(signal: readonly number[]): string {
  return `#${signalColor(signal).toString(16).padStart(6, "0")}`;
}
