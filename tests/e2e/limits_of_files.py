"""Probes that go past the limits of scenarios, plans, recordings and commands."""

import math
import os

from drawings import corners, dxf, insert, line, outline
from limits import probe
from models import glb
from worlds import ROOM, box

MIB = 1 << 20
ROAD = "{line: [[0, 0], [50, 0]]}"
ONE = "populations: [{at: [[1, 1]]}]\n"


def listed(item, count):
    """In which # stands for each one's number."""
    return "[" + ", ".join(item.replace("#", str(i)) for i in range(count)) + "]"


def mapped(value, count):
    return "{" + listed(f"n#: {value}", count)[1:-1] + "}"


def circle(count, radius_m):
    turns = (2 * math.pi * (i % count) / count for i in range(count + 1))
    return [(round(radius_m * math.cos(it), 4), round(radius_m * math.sin(it), 4)) for it in turns]


def polygon(*rings):
    texts = (", ".join(f"{x} {y}" for x, y in ring) for ring in rings)
    return "POLYGON ((" + "), (".join(texts) + "))"


def closed(*box_corners):
    ring = corners(*box_corners)
    return ring + ring[:1]


def scenario(what, constant, write, **options):
    """`write(n)` gives a scenario with n of them."""
    @probe(what, constant if ":" in constant else f"scenario/bounds.h:SCENARIO_MAX_{constant}",
           **options)
    def go_past(lab, limit):
        return lab.refusal("check", lab.cli.write("big.yaml", write(limit + 1)))


def with_room(key):
    return lambda n: f"{ROOM}{key}: {listed('{}', n)}"


def with_people(text):
    return f"walkable: {box(0, 0, 9, 9)}\nareas: {{a: '{box(0, 0, 9, 9)}'}}\npopulations: {text}"


def with_streets(text, populations="[{vehicle: car, count: 1}]"):
    return f"streets: {{{text}}}\npopulations: {populations}"


def star(count, junction=""):
    roads = ", ".join(f"{{line: [[{x}, {y}], [0, 0]]}}" for x, y in circle(count, 90)[:-1])
    return with_streets(f"roads: [{roads}], junctions: [{{at: [0, 0], {junction}}}]")


def tour(goals, vertices):
    saw = [(i / 2, 9 + i % 2) for i in range(vertices)]
    return (f"walkable: {polygon([(0, 0), *saw, (vertices / 2, 0), (0, 0)])}\n"
            f"areas: {mapped(repr(box(1, 1, 2, 2)), goals)}\n"
            f"populations: [{{at: [[1, 1]], journey: {listed('n#', goals)}}}]")


def posts_and_sizes(count, sizes):
    """Thin posts in a ring, and a population for each size of body."""
    posts = [closed(x, y, x + 0.05, y + 0.05) for x, y in circle(count, count / 3)[:-1]]
    people = ", ".join(f"{{at: [[{i}, 0]], radius: {0.1 + i / 100}}}" for i in range(sizes))
    floor = polygon(closed(-count, -count, count, count), *posts)
    return f"walkable: {floor}\npopulations: [{people}]"


scenario("Agents", "world/def.h:WORLD_MAX_AGENTS", lambda n: with_people(f"[{{count: {n}}}]"))
scenario("Nesting, in YAML and in WKT", "DEPTH", lambda n: "[" * n + "]" * n)
scenario("YAML values", "VALUES",
         lambda n: f"a: &a {listed('0', 2000)}\nb: {listed('*a', n // 2000)}")
scenario("Name of anything", "NAME_BYTES", lambda n: ROOM.replace("room", "x" * n))
scenario("Vertices", "VERTICES",
         lambda n: f"walkable: POLYGON (({'0 0,' * n} 9 0, 9 9, 0 0))\n{ONE}", is_long=True)
scenario("Width of the floor", "EXTENT_M", lambda n: f"walkable: {box(0, 0, n, 9)}\n{ONE}")
scenario("Distance of a coordinate from zero", "COORDINATE_M",
         lambda n: f"walkable: {box(n - 9, 0, n, 9)}\n{ONE}")
scenario("Links between corners", "space/router.h:ROUTING_MOST_LINKS",
         lambda n: posts_and_sizes(390, 50))
scenario("Steps of the search for links", "space/router.h:ROUTING_MOST_STEPS",
         lambda n: posts_and_sizes(390, 50))
scenario("Areas", "AREAS", lambda n: f"{ROOM}areas: {mapped(repr(box(1, 1, 2, 2)), n)}")
scenario("Goals times vertices of the floor", "GOAL_CORNERS", lambda n: tour(2000, n // 2000 + 9))
scenario("Populations", "POPULATIONS", lambda n: with_people(listed("{}", n)))
scenario("Kinds of people in a population", "COHORTS",
         lambda n: with_people(f"[{{count: 1, in: a, people: {listed('{share: 1}', n)}}}]"))
scenario("Named journeys", "JOURNEYS", lambda n: f"{ROOM}journeys: {mapped('a', n)}")
scenario("Places to choose from in one stop", "behavior/journey_def.h:STOP_MAX_OPTIONS",
         lambda n: with_people(f"[{{count: 1, in: a, journey: {{nearest: {listed('a', n)}}}}}]"))
scenario("Places in all stops", "OPTIONS", lambda n: with_people(
    f"[{{count: 1, in: a, journey: {listed('a', n)}}}]"), is_long=True)
scenario("Cues", "CUES", with_room("timeline"))
scenario("Orders of the timeline", "ORDERS",
         lambda n: f"{ROOM}timeline: [{{at: 1, do: {listed('{alarm: on}', n)}}}]")
scenario("Levels", "LEVELS", lambda n: f"{ONE}levels: {listed('{}', n)}")
scenario("Flights", "FLIGHTS", with_room("stairs"))
scenario("Doors", "DOORS", with_room("doors"))
scenario("Signs", "SIGNS", with_room("signs"))
scenario("Queues", "QUEUES", lambda n: f"{ROOM}queues: {mapped('{}', n)}")
scenario("Obstacles", "OBSTACLES", with_room("obstacles"))
scenario("Pieces of scenery", "SCENERY", with_room("scenery"))
scenario("Teams", "TEAMS", lambda n: f"{ROOM}drill: {{teams: {listed('{}', n)}}}")
scenario("Rooms to clear", "ROOMS", lambda n: f"{ROOM}drill: {{rooms: {listed('a', n)}}}")
scenario("Call points", "CALL_POINTS",
         lambda n: f"{ROOM}drill: {{call_points: {listed('{}', n)}}}")
scenario("Briefing", "BRIEFING_BYTES", lambda n: f"{ROOM}drill: {{briefing: {'x' * n}}}")
scenario("Roads, junctions or crossings", "scenario/streets/draft.h:STREETS_MAX_ROADS",
         lambda n: with_streets(f"roads: {listed('{}', n)}"))
scenario("Lanes of a road", "scenario/streets/draft.h:STREETS_MAX_LANES",
         lambda n: with_streets(f"roads: [{{lanes: {n}, line: [[0, 0], [50, 0]]}}]"))
scenario("Roads of a junction", "scenario/streets/draft.h:STREETS_MAX_ARMS", star)
scenario("Phases of a junction's lights", "scenario/streets/draft.h:STREETS_MAX_PHASES",
         lambda n: star(4, f"lights: {{phases: {listed('{green: [1]}', n)}}}"))
scenario("Populations of vehicles", "traffic/network.h:NETWORK_MAX_FLEETS",
         lambda n: with_streets(f"roads: [{ROAD}]", listed("{vehicle: car, count: 1}", n)))


def large_file(what, constant, name, *command, **options):
    @probe(what, constant, **options)
    def go_past(lab, limit):
        path = lab.cli.write(name, "")
        os.truncate(path, limit + 1)
        return lab.refusal(*command, path)


large_file("Scenario file", "scenario/bounds.h:SCENARIO_MAX_MEGABYTES", "big.yaml", "check",
           unit=MIB)
large_file("Plan file", "scenario/import/floorplan.h:PLAN_MAX_MEGABYTES", "big.dxf", "import",
           unit=MIB)


@probe("Files of the scenery together", "scenario/bounds.h:SCENARIO_MAX_SCENERY_MEGABYTES",
       unit=MIB, is_long=True)
def scenery_files(lab, limit):
    count = limit // (60 * MIB) + 1
    for i in range(count):
        lab.cli.write(f"{i}.glb", glb(padding=bytes(60 * MIB + 4 * i)))
    text = f"{ROOM}scenery: {listed('{file: #.glb}', count)}"
    return lab.refusal("check", lab.cli.write("big.yaml", text))


def plan(what, constant, draw, **options):
    @probe(what, f"scenario/import/{constant}", **options)
    def go_past(lab, limit):
        return lab.refusal("import", lab.cli.write("big.dxf", draw(limit + 1)))


def copies(count, layer):
    """At least so many short lines, as a block of 500 that is set down again and again."""
    row = "".join(line((i, 0), (i + 0.5, 0), layer) for i in range(500))
    return dxf(*(insert("row", layer, 0, i) for i in range(count // 500 + 1)), blocks={"row": row})


def lattice(side):
    return dxf(*(line((0, i), (side, i), "walls") + line((i, 0), (i, side), "walls")
                 for i in range(side)))


plan("Layers", "parts.h:PLAN_MAX_LAYERS",
     lambda n: dxf(*(line((0, 0), (1, 1), f"layer{i}") for i in range(n))))
plan("Figures", "parts.h:PLAN_MAX_FIGURES", lambda n: copies(n, "walls"), is_long=True)
plan("Nesting of blocks", "dxf.c:MOST_DEPTH", lambda n: dxf(
    insert("b0", "walls", 0, 0),
    blocks={f"b{i}": insert(f"b{i + 1}", "walls", 0, 0) for i in range(n)} |
           {f"b{n}": outline(corners(0, 0, 9, 9), "walls")}))
plan("Straight pieces of walls, or of obstacles", "linework.c:MOST_PIECES",
     lambda n: copies(n, "walls"), is_long=True)
plan("Crossings of those pieces", "linework.c:MOST_CROSSINGS",
     lambda n: lattice(math.isqrt(n) + 9))


@probe("Levels, or classes, in a recording", "data/tracks/harvest.h:MOST_LABELS")
def levels_of_recording(lab, limit):
    rows = "".join(f"{i},0,1,1,floor{i}\n{i},1,2,1,floor{i}\n" for i in range(limit + 1))
    return lab.refusal("data", "info", lab.cli.write("big.csv", f"id,t,x_m,y_m,level\n{rows}"))


def play(lab, tracks, samples):
    rows = "".join(f"{i},{k},1,1\n" for i in range(tracks) for k in range(samples))
    lab.cli.write("big.csv", f"id,t,x_m,y_m\n{rows}")
    text = with_people("[{recording: {file: big.csv}}]")
    return lab.refusal("check", lab.cli.write("big.yaml", text))


probe("Tracks of a recorded population", "world/tape.h:TAPE_MAX_TRACKS", is_long=True)(
    lambda lab, limit: play(lab, limit + 1, 2))
probe("Samples of a recorded population", "world/tape.h:TAPE_MAX_SAMPLES", is_long=True)(
    lambda lab, limit: play(lab, 1000, limit // 1000 + 1))


def measuring(what, constant, arguments):
    @probe(what, f"analysis/gauge/{constant}")
    def go_past(lab, limit):
        lab.cli.write("walk.csv", "id,t,x_m,y_m\n1,0,0,0\n1,1,1,1\n1,9,9,9\n")
        return lab.refusal("measure", "walk.csv", *arguments(limit + 1))


measuring("Lines and areas", "gauge.h:GAUGE_MOST_PROBES",
          lambda n: [f"--line={i},0,{i},9" for i in range(n)])
measuring("Corners of an area", "gauge.h:PROBE_MOST_CORNERS",
          lambda n: ["--area", polygon(circle(n, 90))])
measuring("Cells of a map", "maps.c:MOST_CELLS",
          lambda n: ["--measure=occupancy-map", f"--cell={8.9 / math.sqrt(n)}"])
