// Who took part in a run, and erasing one of them.
import { useState } from "preact/hooks";
import { Device, type Participant } from "throng";
import type { Lobby } from "../state/lobby.js";
import { describeErased, Erasing } from "../ui/drill/erasure.js";
import { formatCount } from "../ui/format.js";
import { Button, Dialog, Loading, usePolled } from "../ui/kit/index.js";

interface Props {
  lobby: Lobby;
  run: bigint;
  onClose(): void;
}

const NOW_AND_THEN_MS = 30_000; // each asking surveys the whole run

const DEVICES: Partial<Record<Device, string>> = {
  [Device.KEYBOARD]: "Keyboard",
  [Device.TOUCH]: "Touch",
  [Device.HEADSET]: "Headset",
};

export function ParticipantsDialog({ lobby, run, onClose }: Props) {
  const { value, error, refresh } = usePolled(
    lobby,
    (client) => client.runs.open(run),
    [run],
    NOW_AND_THEN_MS,
  );
  const [chosen, choose] = useState<string>();
  const [outcome, setOutcome] = useState("");
  const [hasTried, setHasTried] = useState(false);
  const erase = async (code: string, everywhere: boolean) => {
    choose(undefined);
    setHasTried(true);
    setOutcome(`Erasing ${code}…`);
    try {
      setOutcome(
        describeErased(code, await lobby.client.eraseParticipant(code, everywhere ? 0 : run)),
      );
    } catch (failure) {
      if (!(failure instanceof Error)) throw failure;
      setOutcome(`${code} is not wholly erased: ${failure.message}.`);
    }
    refresh();
  };
  // The view still holds the names, texts and poses that it has fetched.
  const close = () => (hasTried ? lobby.reopenView() : onClose());
  return (
    <Dialog title={`Participants of run ${run}`} size="medium" onClose={close}>
      {error && <p class="hint">They cannot be listed: {error.message}.</p>}
      {!value && !error && <Loading title="Reading the run…" />}
      {value && <List people={value.participants} onErase={choose} />}
      <p role="status">{outcome}</p>
      {chosen && (
        <Erasing
          code={chosen}
          isBound={Boolean(lobby.client.welcome?.grant?.bound)}
          onErase={erase}
          onClose={() => choose(undefined)}
        />
      )}
    </Dialog>
  );
}

function List({ people, onErase }: { people: Participant[]; onErase(code: string): void }) {
  return (
    <ul class="took-part">
      {people.map(({ avatar, code, name, device, poses, erased }) => (
        <li key={avatar}>
          <div>
            <b>{code}</b> <bdi>{name}</bdi>
            <div class="hint">
              {[`Avatar ${avatar}`, DEVICES[device], erased ? "Erased" : formatCount(poses, "pose")]
                .filter(Boolean)
                .join(" · ")}
            </div>
          </div>
          <Button icon="trash" aria-label={`Erase ${code}`} onClick={() => onErase(code)}>
            Erase
          </Button>
        </li>
      ))}
    </ul>
  );
}
