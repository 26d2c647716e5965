import { useEffect, useRef, useState } from "preact/hooks";
import { ConnectionError } from "throng";

interface Answer<Value> {
  /** The last one, which stays on show while the next is awaited, and after a refusal. */
  value?: Value;
  error?: Error;
  busy: boolean;
}

/**
 * Asks again whenever `key` changes. One question is out at a time, so that quick changes do not
 * queue up on the server: those in between are skipped.
 */
export function useAnswer<Value>(
  key: unknown,
  connected: boolean,
  ask: () => Promise<Value>,
): Answer<Value> {
  const wanted = JSON.stringify(key);
  const [outcome, setOutcome] = useState<{ value?: Value; error?: Error; key?: string }>({});
  const turn = useRef(Promise.resolve());
  useEffect(() => {
    let isStale = !connected;
    turn.current = turn.current.then(async () => {
      if (isStale) return;
      try {
        const value = await ask();
        if (!isStale) setOutcome({ value, key: wanted });
      } catch (error) {
        if (isStale || error instanceof ConnectionError) return;
        const failure = error instanceof Error ? error : new Error(String(error));
        setOutcome(({ value }) => ({ value, error: failure, key: wanted }));
      }
    });
    return () => {
      isStale = true;
    };
  }, [wanted, connected]);
  return { value: outcome.value, error: outcome.error, busy: outcome.key !== wanted };
}
