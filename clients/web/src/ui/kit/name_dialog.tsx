import { useState } from "preact/hooks";
import { isConflict } from "../../state/errors.js";
import { asSentence } from "../format.js";
import { Button } from "./buttons.js";
import { Dialog } from "./dialog.js";

interface NameProps {
  title: string;
  action: string;
  initial: string;
  /** What is being named, if it is no scenario. */
  noun?: string;
  /** Whether a name that is taken can be had by asking again. */
  mayReplace?: boolean;
  onName(name: string, overwrite: boolean): Promise<void>;
  onClose(): void;
}

export function NameDialog(props: NameProps) {
  const { title, action, initial, noun = "Scenario", mayReplace, onName, onClose } = props;
  const [name, setName] = useState(initial);
  const [refusal, setRefusal] = useState<Error>();
  const [asking, setAsking] = useState(false);
  const ask = (overwrite: boolean) => {
    setAsking(true);
    onName(name.trim(), overwrite)
      .then(onClose, setRefusal)
      .finally(() => setAsking(false));
  };
  const submit = (event: Event) => {
    event.preventDefault();
    ask(false);
  };
  const type = ({ currentTarget }: { currentTarget: HTMLInputElement }) => {
    setName(currentTarget.value);
    setRefusal(undefined);
  };
  return (
    <Dialog title={title} onClose={onClose}>
      <form class="name-form" onSubmit={submit}>
        <input
          type="text"
          aria-label={`${noun} name`}
          required
          autocomplete="off"
          value={name}
          onInput={type}
          onFocus={({ currentTarget }) => currentTarget.select()}
        />
        {refusal && (
          <p class="danger" role="alert">
            {asSentence(refusal.message)}
          </p>
        )}
        <div class="actions">
          {mayReplace && isConflict(refusal) && (
            <Button kind="danger" onClick={() => ask(true)}>
              Replace it
            </Button>
          )}
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" kind="primary" disabled={asking}>
            {action}
          </Button>
        </div>
      </form>
    </Dialog>
  );
}
