import type { ComponentChildren } from "preact";
import { Icon, type IconName } from "./icon.js";

interface Looks {
  icon?: IconName;
  /** A view has one primary button at most. A quiet one has no border. */
  kind?: "primary" | "quiet" | "danger";
  title?: string;
  "aria-label"?: string;
  children: ComponentChildren;
}

interface ButtonProps extends Looks {
  type?: "button" | "submit";
  disabled?: boolean;
  onClick?(): void;
}

export function Button({ icon, kind, type = "button", children, ...rest }: ButtonProps) {
  return (
    <button type={type} class={kind} {...rest}>
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

export function LinkButton({ icon, kind, children, ...rest }: Looks & { href: string }) {
  return (
    <a class={`button ${kind ?? ""}`} {...rest}>
      {icon && <Icon name={icon} />}
      {children}
    </a>
  );
}

interface SegmentsProps<Value> {
  label: string;
  options: readonly (readonly [value: Value, text: string])[];
  value: Value;
  onChange(value: Value): void;
}

/** A row of buttons of which one is pressed. */
export function Segments<Value>({ label, options, value, onChange }: SegmentsProps<Value>) {
  return (
    <fieldset class="segments" aria-label={label}>
      {options.map(([option, text]) => (
        <button
          key={text}
          type="button"
          aria-pressed={option === value}
          onClick={() => onChange(option)}
        >
          {text}
        </button>
      ))}
    </fieldset>
  );
}
