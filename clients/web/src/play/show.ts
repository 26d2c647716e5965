import type { Building, Scene, Watch } from "throng";
import type { Show } from "../stage/show.js";
import { pictureTalk, SILENCE } from "../stage/talk_picture.js";
import type { Play } from "./play.js";

/** A participant's world as something to draw. It carries on into a fork, whose scene is the same. */
export class PlayShow implements Show {
  readonly scene: Scene;
  readonly building: Building;
  readonly #play: Play;
  readonly #first: Watch;

  constructor(play: Play, watch: Watch) {
    this.scene = watch.scene;
    this.building = watch.building;
    this.#play = play;
    this.#first = watch;
  }

  get #watch(): Watch {
    return this.#play.watch ?? this.#first;
  }

  get doors() {
    return this.#watch.doors;
  }

  get alarm() {
    return this.#watch.alarm;
  }

  get hazards() {
    return this.#watch.hazards;
  }

  figures(timeMs: number) {
    return this.#watch.figures(timeMs);
  }

  sample(timeMs: number) {
    return this.#watch.sample(timeMs);
  }

  subscribe(listener: () => void) {
    let watch: Watch | undefined;
    let stops: (() => void)[] = [];
    const follow = () => {
      if (watch === this.#watch) return;
      for (const stop of stops) stop();
      watch = this.#watch;
      stops = [watch.on("frame", listener), watch.on("poses", listener)];
      listener();
    };
    const unsubscribe = this.#play.subscribe(follow);
    follow();
    return () => {
      for (const stop of [...stops, unsubscribe]) stop();
    };
  }

  talk() {
    const { talker, actions } = this.#play;
    if (!talker || talker.isQuiet) return SILENCE;
    const { voice, sight, hearsay } = talker;
    const asker = voice.question?.message.source;
    const aim = asker ? { agent: asker } : undefined;
    const picture = pictureTalk({ voice, sight, hearsay, aim }, this.#watch, actions.aimed.spot);
    // To light up the place that is asked for would give the answer away.
    return { ...picture, sought: undefined, showsEarshot: false };
  }

  nameOf(agent: number) {
    return this.#play.talker?.nameOf(agent) ?? "";
  }

  asset(hash: string) {
    return this.#play.client.library.getAsset(hash);
  }
}
