// A trainer's setting may be left to its `form`. The server writes that as -1, and says so in its help.
import type { TrainerSetting } from "throng";

const FORMS_OWN = "; -1 for the form's own";

export const isLeftToForm = (setting: TrainerSetting, value: string | number = setting.preset) =>
  setting.help.endsWith(FORMS_OWN) && String(value) === setting.preset;

export const helpOf = ({ help }: TrainerSetting) => help.replace(FORMS_OWN, "");
