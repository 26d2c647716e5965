// Some words and where to go, for one person, for all in earshot or for everybody.
import { useEffect, useRef, useState } from "preact/hooks";
import type { Directions, Scene } from "throng";
import type { Visit } from "../../state/visit.js";

interface Props {
  visit: Visit;
  scene: Scene;
  label: string;
  action: string;
  /** Who is shown the way while the user points, or 0. */
  agent?: number;
  focused?: boolean;
  /** No way can be chosen. */
  wordsOnly?: boolean;
  /** Resolves to false if it was refused. */
  send(directions: Directions): Promise<boolean>;
}

const POINT = "point";

/** The options of a select. `parseWay` turns the value of one into directions. */
export function WayOptions({ scene, locks }: { scene: Scene; locks?: boolean }) {
  const group = (
    label: string,
    field: keyof Directions,
    all: { name: string }[],
    say: (name: string) => string,
  ) => {
    const names = all.map(({ name }) => name).filter(Boolean);
    return (
      names.length > 0 && (
        <optgroup label={label}>
          {names.map((name) => (
            <option key={name} value={`${field}:${name}`}>
              {say(name)}
            </option>
          ))}
        </optgroup>
      )
    );
  };
  return (
    <>
      {group("Areas", "area", scene.areas, (name) => `Go to ${name}`)}
      {group("Doors", "door", scene.doors, (name) => `Go through ${name}`)}
      {group("Flights", "flight", scene.flights, (name) => `Take ${name}`)}
      {locks && group("Warnings", "lockedDoor", scene.doors, (name) => `${name} is locked`)}
    </>
  );
}

export function parseWay(value: string): Directions {
  const colon = value.indexOf(":");
  return colon < 0 ? {} : { [value.slice(0, colon)]: value.slice(colon + 1) };
}

export function SpeechForm(props: Props) {
  const { visit, scene, label, action, agent = 0, focused, wordsOnly, send } = props;
  const [text, setText] = useState("");
  const [chosenWay, setWay] = useState("");
  const way = wordsOnly ? "" : chosenWay;
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => {
    if (focused) input.current?.focus();
  }, []);
  const say = async (directions: Directions) => {
    setText("");
    setWay("");
    if (await send({ ...directions, text: text.trim() })) return;
    // What was refused comes back, to be mended.
    setText((typed) => typed || text);
    setWay((chosen) => chosen || way);
  };
  const submit = (event: Event) => {
    event.preventDefault();
    if (way !== POINT) return void say(parseWay(way));
    visit.askToPoint({ agent, take: say });
    scrollTo({ top: 0 }); // on a narrow screen the plan is above the lists
  };
  return (
    <form class="speech-form" onSubmit={submit}>
      <input
        ref={input}
        aria-label={label}
        placeholder={`${label}…`}
        autocomplete="off"
        maxLength={visit.textBytes}
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
      />
      <select
        aria-label="Where to go"
        value={way}
        disabled={wordsOnly}
        onChange={(event) => setWay(event.currentTarget.value)}
      >
        <option value="">Words only</option>
        <option value={POINT}>Point at a place…</option>
        <WayOptions scene={scene} locks />
      </select>
      <button type="submit" disabled={!text.trim() && !way}>
        {action}
      </button>
    </form>
  );
}
