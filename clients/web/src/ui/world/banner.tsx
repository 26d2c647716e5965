import type { Visit } from "../../state/visit.js";
import { Icon, IconButton } from "../kit/index.js";
import { Saying } from "../talk/message_line.js";

/** The latest announcement. */
export function Banner({ visit }: { visit: Visit }) {
  const line = visit.hearsay?.announcement;
  if (!line || !visit.watch || visit.ended) return null;
  return (
    <p class="notice announcement" role="alert" aria-label="Announcement">
      <Icon name="megaphone" />
      <span>
        <Saying scene={visit.watch.scene} line={line} />
      </span>
      <IconButton icon="close" label="Dismiss" onClick={() => visit.dismissAnnouncement()} />
    </p>
  );
}
