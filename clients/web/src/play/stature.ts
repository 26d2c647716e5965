// A participant's height and pace, which are the same on a screen and in a headset.

export const EYES_M = 1.62;
export const WALK_MPS = 1.4;
export const RUN_MPS = 2.8;
