// Erasing a participant, from a live world or from a run's review.

import { useState } from "preact/hooks";
import type { Erased } from "throng";
import { formatCount } from "../format.js";
import { Button, Dialog, Toggle } from "../kit/index.js";

export function describeErased(code: string, { runs, names, texts, poses }: Erased): string {
  const found = `${formatCount(names, "name")}, ${formatCount(texts, "text")} and ${formatCount(poses, "pose")}`;
  return `Erased ${code} from ${formatCount(runs, "run")}: ${found}.`;
}

interface ErasingProps {
  code: string;
  /** The token is for one world, and reaches no other runs. */
  isBound: boolean;
  onErase(code: string, everywhere: boolean): void;
  onClose(): void;
}

export function Erasing({ code, isBound, onErase, onClose }: ErasingProps) {
  const [everywhere, setEverywhere] = useState(!isBound);
  return (
    <Dialog title={`Erase ${code}?`} onClose={onClose}>
      <p>
        Their name, the texts that they typed, and the poses of their head and hands go for good.
        The code and the avatar's route stay.
      </p>
      {!isBound && (
        <Toggle
          label="In every run, forks included"
          checked={everywhere}
          onChange={setEverywhere}
        />
      )}
      <div class="actions">
        <Button onClick={onClose}>Cancel</Button>
        <Button kind="danger" onClick={() => onErase(code, everywhere)}>
          Erase for good
        </Button>
      </div>
    </Dialog>
  );
}
