// What the instructor tells everybody, or only some of the participants.
import { useState } from "preact/hooks";
import type { Who } from "throng";
import { Button, Field, Select, Toggle } from "../kit/index.js";
import { SpeechForm } from "../talk/speech_form.js";
import type { OrderProps } from "./crowd_forms.js";

export function AnnounceForm({ visit, scene, director }: OrderProps) {
  const [getOut, setGetOut] = useState(false);
  return (
    <>
      <SpeechForm
        visit={visit}
        scene={scene}
        label="Words for everybody"
        action="Announce"
        wordsOnly={getOut}
        send={(announce) => director.give({ announce, getOut })}
      />
      {scene.populations.some(({ heedsAlarm }) => heedsAlarm) && (
        <Toggle label="It sends out those who stay" checked={getOut} onChange={setGetOut} />
      )}
    </>
  );
}

interface PromptProps extends OrderProps {
  /** Whom it is for. Without one, the user chooses. */
  avatar?: number;
  onSent?(): void;
}

export function PromptForm({ visit, scene, director, avatar, onSent }: PromptProps) {
  const [chosen, choose] = useState<Who>("everybody");
  const nameOf = (id: number) => visit.hearsay?.nameOf(id) ?? "";
  const options: (readonly [Who, string])[] = [
    ["everybody", "Every participant"],
    ...(scene.drill?.teams ?? []).map(({ name }) => [name, `Team ${name}`] as const),
    ...(visit.watch?.roster ?? []).map((it) => [it.avatar, nameOf(it.avatar)] as const),
  ];
  // What was meant for one who has left must not go to all.
  if (typeof chosen === "number" && options.every(([who]) => who !== chosen))
    options.push([chosen, `${nameOf(chosen)}, who has left`]);
  const submit = async (event: Event & { currentTarget: HTMLFormElement }) => {
    event.preventDefault();
    const form = event.currentTarget;
    const data = new FormData(form);
    const order = {
      prompt: String(data.get("prompt")).trim(),
      for: avatar ?? chosen,
      countdownS: Number(data.get("countdown")),
    };
    if (!(await director.give(order, "The prompt is sent"))) return;
    for (const input of form.querySelectorAll("input")) input.value = "";
    onSent?.();
  };
  return (
    <form class="fields" onSubmit={submit}>
      {avatar === undefined && (
        <Field label="For">
          <Select label="Prompt for" options={options} value={chosen} onChange={choose} />
        </Field>
      )}
      <Field label="Text">
        <input name="prompt" autocomplete="off" maxLength={visit.textBytes} required />
      </Field>
      <Field label="Countdown">
        <input name="countdown" type="number" min={1} placeholder="Seconds, or none" />
      </Field>
      <div class="actions">
        <Button type="submit" kind="primary">
          Send the prompt
        </Button>
      </div>
    </form>
  );
}
