// Turns a file that somebody has picked or dropped into a scenario's text.
import { visit, type YAMLMap } from "yaml";
import { decode } from "../../state/text.js";
import { quoted, replaceValue } from "./entries.js";
import { type Change, ownPair, replacement, type Source } from "./source.js";
import { Refusal } from "./things.js";
import { looksLikeWkt, type Part, scan } from "./wkt.js";

export const MOST_FILE_BYTES = 32 << 20; // as for the server
const MOST_CARS = 200;

export const FIRST_SCENARIO = `name: untitled
# Lengths are in metres.
walkable: POLYGON ((0 0, 20 0, 20 5, 24 5, 24 7, 20 7, 20 12, 0 12, 0 0))

obstacles:
  - {name: pillar, shape: "POLYGON ((13 5, 15 5, 15 7, 13 7, 13 5))"}

areas:
  exit: POLYGON ((23 5, 24 5, 24 7, 23 7, 23 5))

populations:
  - name: crowd
    count: 60
    in: POLYGON ((1 1, 8 1, 8 11, 1 11, 1 1))
    journey: exit
`;

export const withPlainLines = (text: string) => text.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n");

function textOf(name: string, bytes: Uint8Array): string {
  const notText = new Refusal(
    `${name} is not text. A plan is DXF, GeoJSON or WKT, and a scenario a .yaml file.`,
  );
  let text: string;
  try {
    text = decode(bytes);
  } catch {
    throw notText;
  }
  let end = text.length;
  while (end > 0 && "\0\x1a".includes(text[end - 1])) end--; // padding, or DOS's mark of the end
  if (text.lastIndexOf("\0", end - 1) >= 0 && end > 0) throw notText;
  return text.slice(0, end).replaceAll("\u00a0", " ");
}

const stemOf = (fileName: string) => fileName.replace(/\.[^.]*$/, "") || fileName;

export function isScenery(name: string, bytes: Uint8Array): boolean {
  return /\.(glb|gltf)$/i.test(name) || String.fromCharCode(...bytes.subarray(0, 4)) === "glTF";
}

/** A scenario's text, a SUMO network, a plan as WKT on one line, or a drawing that the server has to read. */
export type Content =
  { yaml: string } | { xml: string } | { wkt: string } | { drawing: Uint8Array };

/** This is the one place that tells the formats apart. */
export function contentOf(name: string, bytes: Uint8Array): Content {
  if (
    /^(AC10|AutoCAD Binary DXF|%PDF|ISO-10303)/.test(String.fromCharCode(...bytes.subarray(0, 18)))
  )
    return { drawing: bytes }; // for the server's advice
  const text = textOf(name, bytes);
  const isDxf = /^\s*(999\s*[\r\n]|0\s*[\r\n]\s*SECTION)/i.test(text);
  if (isDxf || (/^[\s[]*\{/.test(text) && /"(coordinates|features)"\s*:/i.test(text)))
    return { drawing: bytes };
  if (text.trim() === "") throw new Refusal(`${name} is empty.`);
  if (/^\s*</.test(text) && /<net[\s>]/.test(text)) return { xml: withPlainLines(text).trim() };
  if (
    /^\s*"?(SRID=\d+;)?\s*((MULTI)?(POLYGON|LINESTRING|POINT)|GEOMETRYCOLLECTION)[\sZM]*(\(|EMPTY)/i.test(
      text,
    )
  )
    return { wkt: united(text.trim().replace(/^"|"$/g, "").replace(/\s+/g, " ")) };
  if (/\.ya?ml$/i.test(name) || /^[\s{]*"?(walkable|levels|streets)"?\s*:/m.test(text))
    return { yaml: text };
  if (/POLYGON[\sZM]*\(/i.test(text)) return { drawing: bytes }; // under a title, or in a table
  throw new Refusal(`${name} is neither a plan nor a scenario. A plan is DXF, GeoJSON or WKT.`);
}

// A GIS writes each of a layer's shapes on a line of its own.
function united(wkt: string): string {
  const shapes = wkt.replace(/\)"? "?(?=(MULTI)?POLYGON)/gi, "), ");
  return shapes === wkt ? wkt : `GEOMETRYCOLLECTION (${shapes})`;
}

/** A scenario with nobody in it yet. */
export function scenarioRound(fileName: string, wkt: string): string {
  return `name: ${quoted(stemOf(fileName), false)}\n\npopulations: []\n\nwalkable: ${laidOut(wkt)}\n`;
}

/** With a car for each road, as `throng import` writes it. */
export function scenarioOnNetwork(fileName: string, xml: string): string {
  const roads = xml.split("<edge ").length - xml.split(" function=").length;
  return `name: ${quoted(fileName.replace(/(?!^)\..*/, ""), false)}
duration: 600

populations:
  - {name: cars, vehicle: car, count: ${Math.max(1, Math.min(roads, MOST_CARS))}, loop: true}

streets:
  network:
    xml: |
${xml.replace(/^(?=.)/gm, "      ")}
`;
}

/** The files that a scenario names, without their folders. A server cannot read those. */
export function filesNamed(source: Source): { name: string; map: YAMLMap }[] {
  const files: { name: string; map: YAMLMap }[] = [];
  visit(source.root ?? null, {
    Map(_, map) {
      const path = source.word(ownPair(map, "file")?.value);
      if (path && !looksLikeWkt(path)) files.push({ name: path.replace(/^.*[/\\]/, ""), map });
    },
  });
  return files;
}

/** Writes a plan out, or names an upload, wherever the scenario names its file. */
export function supplyFile(
  source: Source,
  name: string,
  what: { wkt: string } | { xml: string } | { asset: string },
): Change[] {
  return filesNamed(source).flatMap(({ name: wanted, map }) => {
    if (wanted !== name) return [];
    if ("wkt" in what) return replaceValue(source, map, quoted(what.wkt, true));
    const pair =
      "xml" in what ? `xml: ${JSON.stringify(what.xml)}` : `asset: ${quoted(what.asset)}`;
    return replacement(source.span(ownPair(map, "file")), pair);
  });
}

// A line for each ring, so that the server's remarks and the folds have lines to go by.
function laidOut(line: string): string {
  if (/[#:]/.test(line)) return JSON.stringify(line);
  const startsIn = ({ parts }: Part): number[] =>
    parts.flatMap((part, i) => [...(i > 0 ? [part.from] : []), ...startsIn(part)]);
  const shape = scan(line, { from: 0, to: line.length });
  const starts = [0, ...(shape ? startsIn(shape) : [])];
  return starts.map((from, i) => line.slice(from, starts[i + 1]).trimEnd()).join("\n  ");
}
