// The inspector, with the orders that its agent can be given.
import { type Crowd, type Scene, vehicleAt } from "throng";
import type { Director } from "../../state/director.js";
import { aimToSend } from "../../state/pointing.js";
import type { Visit } from "../../state/visit.js";
import { Inspector } from "../inspector/inspector.js";
import { Button, Menu, MenuItem, useShortcuts, useStore } from "../kit/index.js";
import type { WorldProps } from "./live_view.js";

export function LiveInspector({ lobby, visit, watch }: WorldProps) {
  const { sight, director, hearsay, ended } = visit;
  const { scene, crowd } = watch;
  useStore(sight);
  if (!visit.mayObserve || !hearsay) return null;
  const takesOrders = director && !ended && lobby.connected && !hearsay.isVisitor(sight.person);
  return (
    <Inspector
      {...{ scene, sight, crowd }}
      moment={`${visit.tick} ${director?.given} ${lobby.connected}`}
      inspect={(agent) => lobby.client.inspect(visit.id, agent)}
      lines={hearsay.lines.all}
      nameOf={(agent) => hearsay.nameOf(agent)}
    >
      {takesOrders && <Orders {...{ visit, scene, crowd, director }} />}
    </Inspector>
  );
}

interface OrdersProps {
  visit: Visit;
  scene: Scene;
  crowd: Crowd;
  director: Director;
}

function Orders({ visit, scene, crowd, director }: OrdersProps) {
  const { sight } = visit;
  const agent = sight.person;
  const areas = scene.areas.map(({ name }) => name).filter(Boolean);
  const isSendable =
    areas.length + scene.journeys.length > 0 && !vehicleAt(scene, crowd, crowd.indexOf(agent));
  const remove = async () => {
    if (await director.remove(agent)) sight.pick(0);
  };
  useShortcuts("The selected agent", [{ keys: ["Delete"], does: "Remove it", run: remove }]);
  return (
    <>
      <Menu icon="pin" label="Send" worded disabled={!isSendable}>
        <MenuItem
          icon="follow"
          disabled={areas.length === 0}
          onClick={() => visit.askToPoint(aimToSend(director, scene, agent))}
        >
          Point at an area…
        </MenuItem>
        <hr />
        {areas.map((area) => (
          <MenuItem key={`area ${area}`} onClick={() => director.sendTo(agent, area)}>
            To {area}
          </MenuItem>
        ))}
        {scene.journeys.map(({ name }) => (
          <MenuItem
            key={`journey ${name}`}
            onClick={() =>
              director.give({ send: agent, journey: name }, `Agent ${agent} sets off on ${name}`)
            }
          >
            On the journey {name}
          </MenuItem>
        ))}
      </Menu>
      <Button icon="trash" kind="danger" title="Take it out of the world (Delete)" onClick={remove}>
        Remove
      </Button>
    </>
  );
}
