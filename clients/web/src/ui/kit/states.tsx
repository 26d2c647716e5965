// What a view or a panel shows instead of its content. The children say what to do next.
import type { ComponentChildren } from "preact";
import { asSentence } from "../format.js";
import { Button } from "./buttons.js";
import { Icon, type IconName } from "./icon.js";
import type { Polled } from "./use_polled.js";

interface Props {
  title: string;
  children?: ComponentChildren;
}

export function Empty({ icon, title, children }: Props & { icon?: IconName }) {
  return (
    <div class="placeholder">
      {icon && <Icon name={icon} />}
      <h2>{title}</h2>
      {children}
    </div>
  );
}

export function Loading({ title, children }: Props) {
  return (
    <div class="placeholder loading" role="status">
      <span class="spinner" />
      <h2>{title}</h2>
      {children}
    </div>
  );
}

export function Failure({ title, error, children }: Props & { error?: Error }) {
  return (
    <div class="placeholder failure" role="alert">
      <Icon name="warning" />
      <h2>{title}</h2>
      {error && <p>{asSentence(error.message)}</p>}
      {children}
    </div>
  );
}

/** Stands above a list, and shows nothing once that has come. */
export function Fetching({ what, value, error, refresh }: Polled<unknown> & { what: string }) {
  if (!error) return value ? null : <Loading title={`Fetching the ${what}…`} />;
  return (
    <Failure title={`The ${what} cannot be listed`} error={error}>
      <Button onClick={refresh}>Try again</Button>
    </Failure>
  );
}
