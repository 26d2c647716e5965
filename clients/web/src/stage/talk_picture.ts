// What a picture shows of talk, whichever renderer draws it.
import { MessageType, type Point, type Watch } from "throng";
import { isMine, type Utterance } from "../state/hearsay.js";
import type { Spot } from "../state/sight.js";
import type { Visit } from "../state/visit.js";
import { describeGoal, describeMeaning, type Line } from "../state/wording.js";
import { distance } from "./bounds.js";
import { spotOf } from "./directions.js";
import { contains } from "./rings.js";

export interface Waypoint {
  surface: number;
  placeM: Point;
}

/** A way that somebody was told: along some corners, or else straight from `agent` to `end`. */
export interface Way {
  agent: number;
  corners: Waypoint[];
  end: Spot | undefined;
}

export interface TalkPicture {
  /** What is being said, by who says it. */
  utterances: ReadonlyMap<number, Utterance>;
  /** A question to the user, which stays in view while it waits. */
  question: Line | undefined;
  /** The words to show for a line. Without any, its glyph stands for it. */
  caption(line: Line): string;
  /** Those whom the user has to do with. */
  marked: number[];
  showsEarshot: boolean;
  /** The name of an area that is being talked of. */
  sought: string | undefined;
  way: Way | undefined;
}

const THERE_M = 1.5;
const NOTHING = new Map<number, Utterance>();

/** The picture of a show in which nobody talks. */
export const SILENCE: TalkPicture = {
  utterances: NOTHING,
  question: undefined,
  caption: ({ message }) => message.content?.text ?? "",
  marked: [],
  showsEarshot: false,
  sought: undefined,
  way: undefined,
};

/** `pointedAt` is where the user is about to point, if they are. */
export function pictureTalk(
  visit: Pick<Visit, "voice" | "sight" | "hearsay" | "aim">,
  watch: Watch,
  pointedAt: Spot | undefined,
): TalkPicture {
  const { voice, sight, hearsay, aim } = visit;
  const { question, hail, directions, attempt, calling } = voice ?? {};
  const advised = directions?.message.destination;
  const marked = [question?.message.source, hail?.message.source, advised];
  const pointing = aim && pointedAt && { agent: aim.agent, corners: [], end: pointedAt };
  return {
    utterances: hearsay?.utterances ?? NOTHING,
    question,
    caption: (line) => captionOf(watch, line),
    marked: [...new Set(marked)].filter((id): id is number => !!id && id !== voice?.avatar.id),
    showsEarshot: Boolean(voice && (calling || attempt || sight.person)),
    sought: (question ?? directions)?.message.content?.area,
    way: pointing || (directions && wayOf(watch, directions)),
  };
}

/** True once a way has served: its follower is in the area or, for another than the user, at its end. */
export function isAtEnd(watch: Watch, line: Line): boolean {
  const { crowd, scene, building } = watch;
  const { destination, content, witnesses } = line.message;
  const row = crowd.indexOf(destination);
  if (row < 0) return false;
  const placeM = { x: crowd.xM[row], y: crowd.yM[row] };
  const level = building.levelAt(crowd.surface[row], placeM.x, placeM.y);
  const area = scene.areas.find(({ name }) => name && name === content?.area);
  if (area?.level === level && contains(area.shape?.rings ?? [], placeM)) return true;
  const end = witnesses.includes(destination) ? undefined : wayOf(watch, line)?.end;
  return end?.level === level && distance(end.placeM, placeM) < THERE_M;
}

function captionOf({ scene }: Watch, line: Line): string {
  const { content, type } = line.message;
  if (content?.text) return content.text;
  if (!isMine(line.message) || type === MessageType.CHAT || type === MessageType.WAVE) return "";
  // The plan shows the rest of a way.
  if (line.message.path.length > 0) return `This way ${describeGoal(content?.area)}`;
  return describeMeaning(scene, line);
}

function wayOf({ scene, building }: Watch, { message, placeM, surface }: Line): Way | undefined {
  if (!placeM) return undefined;
  const corners = [{ atM: placeM, surface }, ...message.path].flatMap(({ atM, surface }) =>
    atM ? [{ placeM: atM, surface: Math.max(building.indexOf(surface), 0) }] : [],
  );
  const level = building.levelAt(corners[0].surface, placeM.x, placeM.y);
  const end = spotOf(scene, message.content, level);
  return { agent: message.destination, corners: corners.length > 1 ? corners : [], end };
}
