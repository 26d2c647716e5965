// What the browser keeps: small choices that outlast the tab, and values that outlast a reload.
// It may allow no storage, and then neither does.

export function recall(key: string): string | undefined {
  try {
    return localStorage.getItem(`throng.${key}`) ?? undefined;
  } catch {
    return undefined;
  }
}

export function remember(key: string, value: string): void {
  try {
    localStorage.setItem(`throng.${key}`, value);
  } catch {
    // The choice still holds in this tab.
  }
}

export function recallInTab<Value>(key: string): Value | undefined {
  try {
    return JSON.parse(sessionStorage.getItem(`throng.${key}`) ?? "") ?? undefined;
  } catch {
    return undefined;
  }
}

/** Undefined forgets it. */
export function rememberInTab(key: string, value: unknown): void {
  try {
    if (value === undefined) sessionStorage.removeItem(`throng.${key}`);
    else sessionStorage.setItem(`throng.${key}`, JSON.stringify(value));
  } catch {
    // It still holds until a reload.
  }
}
