import { useLayoutEffect, useMemo, useReducer } from "preact/hooks";

export function useMedia(query: string): boolean {
  const media = useMemo(() => matchMedia(query), [query]);
  const [, rerender] = useReducer<number, unknown>((count) => count + 1, 0);
  useLayoutEffect(() => {
    media.addEventListener("change", rerender);
    return () => media.removeEventListener("change", rerender);
  }, [media]);
  return media.matches;
}
