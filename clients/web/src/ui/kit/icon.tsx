const PATHS = {
  pause: "M5.5 3.5v9M10.5 3.5v9",
  play: "M5 3.2v9.6L12.6 8z",
  step: "M3.5 3.5v9L9.8 8zM12.5 3.5v9",
  stepBack: "M12.5 3.5v9L6.2 8zM3.5 3.5v9",
  filter: "M2.5 4.5h11M4.5 8h7M6.5 11.5h3",
  stop: "M4 4h8v8H4z",
  bookmark: "M4.5 2.5h7v11L8 10.5l-3.5 3z",
  rewind: "M8 4v8L2.5 8zM13.5 4v8L8 8z",
  report: "M3.5 2h9v12h-9zM6 5.5h4M6 8h4M6 10.5h2",
  plus: "M8 3v10M3 8h10",
  minus: "M3 8h10",
  fit: "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10",
  follow: "M8 1.5v2.5M8 12v2.5M1.5 8H4M12 8h2.5M12 8a4 4 0 0 1-8 0 4 4 0 0 1 8 0M8 8v.01",
  copy: "M5.5 5.5h8v8h-8zM2.5 10.5v-8h8",
  check: "M3 8.5l3.2 3.2L13 4.5",
  bell: "M3 11.5h10l-1.2-1.8V6.8a3.8 3.8 0 0 0-7.6 0v2.9zM6.8 13.8h2.4",
  warning: "M8 2.3l6.2 11H1.8zM8 6.6v3M8 11.4v.01",
  talk: "M2.5 3.5h11v7.5H8l-3 2.6V11H2.5z",
  megaphone: "M2.5 6.3v3.4h2.7l5.3 3V3.3l-5.3 3zM12.8 6a3 3 0 0 1 0 4",
  close: "M4 4l8 8M12 4l-8 8",
  search: "M11.5 7a4.5 4.5 0 0 1-9 0 4.5 4.5 0 0 1 9 0M10.3 10.3l3.2 3.2",
  download: "M8 2.5v8M4.8 7.5L8 10.7l3.2-3.2M3 13.5h10",
  upload: "M8 10.7v-8M4.8 5.7L8 2.5l3.2 3.2M3 13.5h10",
  enlarge: "M9.5 2.5h4v4M13.5 2.5L9.3 6.7M6.5 13.5h-4v-4M2.5 13.5l4.2-4.2",
  edit: "M2.5 13.5l.7-3 8-8 2.3 2.3-8 8zM9.7 4l2.3 2.3",
  trash: "M2.5 4.5h11M6 4.5v-2h4v2M4 4.5l.6 9h6.8l.6-9",
  restart: "M2.8 2.5V6h3.5M3 6a5.3 5.3 0 1 1-.2 3",
  undo: "M5.5 3l-3 3 3 3M2.5 6h7a3.5 3.5 0 0 1 0 7H7",
  redo: "M10.5 3l3 3-3 3M13.5 6h-7a3.5 3.5 0 0 0 0 7H9",
  save: "M2.5 2.5h9l2 2v9h-11zM5 2.5v3h5v-3M5 13.5V9h6v4.5",
  more: "M3 8h.5M7.75 8h.5M12.5 8h.5",
  eye: "M1.5 8S4 3.5 8 3.5 14.5 8 14.5 8 12 12.5 8 12.5 1.5 8 1.5 8M10 8a2 2 0 0 1-4 0 2 2 0 0 1 4 0",
  person: "M10.5 5a2.5 2.5 0 0 1-5 0 2.5 2.5 0 0 1 5 0M3 13.5a5 4 0 0 1 10 0",
  pin: "M8 14S3.5 10 3.5 6.5a4.5 4.5 0 0 1 9 0C12.5 10 8 14 8 14M8 6.5v.01",
  chart: "M2.5 2.5v11h11M5 10l2.5-3.5 2.2 2L13 4",
  clock: "M14 8A6 6 0 0 1 2 8a6 6 0 0 1 12 0M8 4.8V8l2.2 1.5",
  compare: "M2 3.5h12v9H2zM8 3.5v9",
  ruler: "M1.8 10.8l9-9 3.4 3.4-9 9zM4.6 8l1.3 1.3M6.8 5.8l1.3 1.3M9 3.6l1.3 1.3",
  line: "M4 12l8-8M2.5 10.5l3 3M10.5 2.5l3 3",
  box: "M2.5 4h11v8h-11z",
  polygon: "M2.5 6.5l5-4 6 3-2 8h-7z",
  layers: "M8 2.5L14 6 8 9.5 2 6zM2 9.8l6 3.5 6-3.5",
  left: "M10 3.5L5.5 8l4.5 4.5",
  right: "M6 3.5L10.5 8 6 12.5",
  down: "M3.5 6L8 10.5 12.5 6",
  invite:
    "M8.8 5.2a2.5 2.5 0 0 1-5 0 2.5 2.5 0 0 1 5 0M1.8 13.5a4.5 3.8 0 0 1 9 0M12.5 4.5v4M10.5 6.5h4",
  flame:
    "M8.3 1.8c.3 2.7 4.2 4 4.2 7.9a4.5 4.5 0 0 1-9 0c0-1.3.6-2.4 1.5-3.2.2 1 .7 1.6 1.4 1.8C6 5.8 6.5 3.3 8.3 1.8z",
  phone: "M4.5 2h7v12h-7zM7.3 11.8h1.4",
  lock: "M3.5 7.5h9v6h-9zM5.5 7.5V5a2.5 2.5 0 0 1 5 0v2.5",
  settings: "M2.5 5h6M11.5 5h2M2.5 11h2M7.5 11h6M10 3v4M6 9v4",
  keyboard: "M1.5 4h13v8h-13zM5.5 9.5h5M4.5 6.7v.01M8 6.7v.01M11.5 6.7v.01",
  headset: "M1.5 4.5h13v7h-4L8 9l-2.5 2.5h-4zM4.8 7.7v.01M11.2 7.7v.01",
  screen: "M2 3h12v8H2zM5.5 13.5h5",
  sun: "M10.5 8a2.5 2.5 0 0 1-5 0 2.5 2.5 0 0 1 5 0M8 1.5V3M8 13v1.5M1.5 8H3M13 8h1.5M3.4 3.4l1 1M11.6 11.6l1 1M3.4 12.6l1-1M11.6 4.4l1-1",
  sound: "M2.5 6h2.3L8.3 3v10L4.8 10H2.5zM10.6 6a3 3 0 0 1 0 4M12.4 4.2a5.5 5.5 0 0 1 0 7.6",
  muted: "M2.5 6h2.3L8.3 3v10L4.8 10H2.5zM10.8 6.3l3.4 3.4M14.2 6.3l-3.4 3.4",
  moon: "M13.5 9.5A5.8 5.8 0 1 1 6.5 2.5a5 5 0 0 0 7 7",
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }) {
  return <PathIcon path={PATHS[name]} />;
}

export function PathIcon({ path }: { path: string }) {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={path} />
    </svg>
  );
}

interface IconButtonProps {
  icon: IconName;
  label: string;
  onClick(): void;
  disabled?: boolean;
  pressed?: boolean;
  /** The key that does the same. */
  shortcut?: string;
  /** Shows the label too, where the screen has room. */
  worded?: boolean;
  /** Without a border. */
  quiet?: boolean;
}

export function IconButton(props: IconButtonProps) {
  const { icon, label, pressed, worded, quiet, shortcut, ...rest } = props;
  const title = shortcut ? `${label} (${shortcut})` : label;
  return (
    <button
      type="button"
      class={quiet ? "icon-button quiet" : "icon-button"}
      aria-label={label}
      title={title}
      aria-pressed={pressed}
      {...rest}
    >
      <Icon name={icon} />
      {worded && <span class="wide-only">{label}</span>}
    </button>
  );
}
