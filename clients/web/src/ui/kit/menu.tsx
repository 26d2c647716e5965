import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Icon, type IconName } from "./icon.js";

interface Props {
  label: string;
  icon: IconName;
  /** Shows the label too, where the screen has room. */
  worded?: boolean;
  quiet?: boolean;
  disabled?: boolean;
  children: ComponentChildren;
}

const GAP_PX = 6;

/** A button that opens a list of MenuItems, which closes when one is chosen. */
export function Menu(props: Props) {
  return <Opener {...props} role="menu" />;
}

/** A button that opens a small panel of any controls. */
export function Popover(props: Props) {
  return <Opener {...props} role="dialog" />;
}

interface ItemProps {
  icon?: IconName;
  /** Makes it one of several of which one is chosen. */
  checked?: boolean;
  /** With `checked`, makes it a switch of its own instead. */
  toggles?: boolean;
  disabled?: boolean;
  hint?: string;
  onClick(): void;
  children: ComponentChildren;
}

export function MenuItem({ icon, checked, toggles, hint, children, ...rest }: ItemProps) {
  const role =
    checked === undefined
      ? ({ role: "menuitem" } as const)
      : ({
          role: toggles ? "menuitemcheckbox" : "menuitemradio",
          "aria-checked": checked,
        } as const);
  return (
    <button type="button" tabIndex={-1} {...role} {...rest}>
      {icon && <Icon name={icon} />}
      <span class="name">{children}</span>
      {hint && <span class="hint">{hint}</span>}
      {checked && <Icon name="check" />}
    </button>
  );
}

function Opener(props: Props & { role: "menu" | "dialog" }) {
  const { label, icon, worded, quiet, disabled, role, children } = props;
  const [open, setOpen] = useState(false);
  const button = useRef<HTMLButtonElement>(null);
  const panel = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const [opener, opened] = [button.current, panel.current];
    if (!opener || !opened) return;
    opened.showPopover();
    place(opened, opener.getBoundingClientRect());
    opened.querySelector<HTMLElement>("button:enabled, input, select")?.focus();
    const close = () => {
      setOpen(false);
      opener.focus();
    };
    const closeIfOutside = (event: Event) => {
      if (!event.composedPath().some((it) => it === opened || it === opener)) setOpen(false);
    };
    const closed = new AbortController();
    const { signal } = closed;
    addEventListener("pointerdown", closeIfOutside, { signal, capture: true });
    addEventListener("focusin", closeIfOutside, { signal });
    addEventListener("resize", () => place(opened, opener.getBoundingClientRect()), { signal });
    const press = (event: KeyboardEvent) => {
      event.stopPropagation(); // or the arrows would also move the camera
      if (event.key === "Escape") close();
      else if (role === "menu") moveFocus(opened, event);
    };
    opened.addEventListener("keydown", press, { signal });
    if (role === "menu") opened.addEventListener("click", close, { signal });
    return () => closed.abort();
  }, [open]);
  return (
    <>
      <button
        ref={button}
        type="button"
        class={`icon-button ${quiet ? "quiet" : ""}`}
        aria-label={label}
        title={label}
        aria-haspopup={role}
        aria-expanded={open}
        disabled={disabled}
        onClick={() => setOpen(!open)}
      >
        <Icon name={icon} />
        {worded && <span class="wide-only">{label}</span>}
      </button>
      {open && (
        <div ref={panel} popover="manual" class="popover card" {...{ role, "aria-label": label }}>
          {children}
        </div>
      )}
    </>
  );
}

/** Below the button, or above it where there is no room, and within the window. */
function place(panel: HTMLElement, { top, bottom, left, right }: DOMRect): void {
  const { offsetWidth: width, offsetHeight: height } = panel;
  const x = left < innerWidth / 2 ? left : right - width;
  const y = bottom + GAP_PX + height < innerHeight ? bottom + GAP_PX : top - GAP_PX - height;
  panel.style.left = `${Math.max(Math.min(x, innerWidth - width - GAP_PX), GAP_PX)}px`;
  panel.style.top = `${Math.max(y, GAP_PX)}px`;
}

function moveFocus(menu: HTMLElement, event: KeyboardEvent): void {
  const items = [...menu.querySelectorAll<HTMLElement>("button:enabled")];
  const at = items.findIndex((item) => item.matches(":focus"));
  const to = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
  if (to === undefined) return;
  event.preventDefault();
  items.at(to % items.length)?.focus();
}
