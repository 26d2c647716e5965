// What the page's views need in order to put a show on screen.
export { Cameras } from "./cameras.js";
export type { SheetLens } from "./layout.js";
export type { Lens } from "./lens.js";
export { type Show, stillShow } from "./show.js";
export type { Stage } from "./stage.js";
export { Viewport } from "./ui/viewport.js";
