// The controls that all views share. Their looks are in style/base.css and style/kit.css.

export { Badge } from "./badge.js";
export { Button, LinkButton, Segments } from "./buttons.js";
export { Chart, type ChartProps, type Series } from "./chart.js";
export { Command } from "./command.js";
export { Confirm, Dialog } from "./dialog.js";
export { FactList } from "./fact_list.js";
export { Field, SearchField, Select, Toggle } from "./fields.js";
export { blobOf, dataUrlOf, pickFile, saveFile, saveLink, toCsv } from "./files.js";
export { Icon, IconButton, type IconName, PathIcon } from "./icon.js";
export { Menu, MenuItem, Popover } from "./menu.js";
export { NameDialog } from "./name_dialog.js";
export { Fold, Section } from "./section.js";
export { Split } from "./split.js";
export { Empty, Failure, Fetching, Loading } from "./states.js";
export { Tabs } from "./tabs.js";
export { useAnswer } from "./use_answer.js";
export { useAttempt } from "./use_attempt.js";
export { useFileDrop } from "./use_file_drop.js";
export { useMedia } from "./use_media.js";
export { type Polled, usePolled } from "./use_polled.js";
export { useShortcuts } from "./use_shortcuts.js";
export { useStore } from "./use_store.js";
