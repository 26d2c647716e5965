import { useState } from "preact/hooks";
import { asSentence } from "../format.js";

/** Runs one action at a time, for a dialog that has to show its own failures. */
export function useAttempt() {
  const [busy, setBusy] = useState(false);
  const [error, setError] = useState<Error>();
  const attempt = async (action: () => Promise<unknown>) => {
    setBusy(true);
    setError(undefined);
    await action().catch(setError);
    setBusy(false);
  };
  const failure = error && (
    <p class="attempt-failure" role="alert">
      {asSentence(error.message)}
    </p>
  );
  return { busy, attempt, failure };
}
