// What nobody who looks at the plan should miss.
import { useRef, useState } from "preact/hooks";
import { formatSpeed } from "../format.js";
import { Icon } from "../kit/index.js";
import type { WorldProps } from "./live_view.js";
import { StageDialog } from "./stages.js";

export function Alerts(props: WorldProps) {
  const { visit, watch } = props;
  const { stuck } = watch.info;
  const visited = useRef(0);
  const [explains, setExplains] = useState(false);
  const showNext = () => {
    const events = [...visit.news.stuck.values()];
    if (events.length > 0) visit.pointAt(events[visited.current++ % events.length]);
  };
  return (
    <>
      {visit.alarm && (
        <p class="alert alarm card" role="alert">
          <Icon name="bell" />
          Alarm
        </p>
      )}
      {watch.isOverloaded && (
        <button
          type="button"
          class="alert slow card"
          title="See where the time goes"
          onClick={() => setExplains(true)}
        >
          <Icon name="clock" />
          <span role="status">Overloaded: runs at {formatSpeed(watch.speed)}</span>
        </button>
      )}
      {explains && <StageDialog {...props} onClose={() => setExplains(false)} />}
      {stuck > 0 && (
        <button
          type="button"
          class="alert stuck card"
          title="Go to the next one"
          onClick={showNext}
        >
          <Icon name="warning" />
          {stuck.toLocaleString("en")} stuck
        </button>
      )}
    </>
  );
}
