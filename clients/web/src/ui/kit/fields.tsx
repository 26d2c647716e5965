import type { ComponentChildren } from "preact";
import { Icon } from "./icon.js";

/** A label beside one input or select. */
export function Field(props: { label: string; hint?: string; children: ComponentChildren }) {
  return (
    // biome-ignore lint/a11y/noLabelWithoutControl: the control is the child
    <label class="field">
      <span>{props.label}</span>
      {props.children}
      {props.hint && <span class="hint">{props.hint}</span>}
    </label>
  );
}

interface SelectProps<Value> {
  label: string;
  options: readonly (readonly [value: Value, text: string])[];
  value: Value;
  disabled?: boolean;
  title?: string;
  "aria-invalid"?: boolean;
  onChange(value: Value): void;
}

export function Select<Value>({ label, options, value, onChange, ...rest }: SelectProps<Value>) {
  return (
    <select
      aria-label={label}
      onChange={({ currentTarget }) => onChange(options[currentTarget.selectedIndex][0])}
      {...rest}
    >
      {options.map(([option, text], index) => (
        <option key={index} selected={option === value}>
          {text}
        </option>
      ))}
    </select>
  );
}

export function Toggle(props: { label: string; checked: boolean; onChange(on: boolean): void }) {
  return (
    <label class="toggle">
      <input
        type="checkbox"
        checked={props.checked}
        onChange={({ currentTarget }) => props.onChange(currentTarget.checked)}
      />
      {props.label}
    </label>
  );
}

export function SearchField(props: { label: string; value: string; onInput(text: string): void }) {
  return (
    <span class="search">
      <Icon name="search" />
      <input
        type="search"
        aria-label={props.label}
        placeholder={props.label}
        autocomplete="off"
        value={props.value}
        onInput={({ currentTarget }) => props.onInput(currentTarget.value)}
      />
    </span>
  );
}
