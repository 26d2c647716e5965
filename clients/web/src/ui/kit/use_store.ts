import { useLayoutEffect, useReducer } from "preact/hooks";
import type { Store } from "../../state/store.js";

/** Renders the component again whenever the store changes. */
export function useStore(store: Store | undefined): void {
  const [, rerender] = useReducer<number, void>((count) => count + 1, 0);
  useLayoutEffect(() => store?.subscribe(rerender), [store]);
}
