"""Streets from the command line and the Python client."""

import csv
import math

import pytest

import throng

CROSSROADS = """\
tick_rate: 10
streets:
  roads:
    - {name: west, line: [[-60, 0], [0, 0]], lanes: 2}
    - {name: east, line: [[60, 0], [0, 0]], lanes: 2}
    - {name: north, line: [[0, 60], [0, 0]]}
    - {name: south, line: [[0, -60], [0, 0]]}
  junctions:
    - name: middle
      at: [0, 0]
      crossings: 3
      lights:
        phases:
          - {green: [west, east], walk: [north, south], for: 20}
          - {green: [north, south], walk: [west, east], for: 10}
populations:
  - {name: cars, vehicle: car, count: 6}
"""

# A road that loses a lane under a light, and a side road. The edge `stub` is too short to wait on.
NETWORK = """\
<?xml version="1.0" encoding="UTF-8"?>
<net version="1.9">
  <edge id="in" from="a" to="b">
    <lane id="in_0" index="0" allow="pedestrian" width="2" speed="13" shape="0,-7.4 90,-7.4"/>
    <lane id="in_1" index="1" disallow="pedestrian" speed="13" shape="0,-4.8 90,-4.8"/>
    <lane id="in_2" index="2" disallow="pedestrian" speed="13" shape="0,-1.6 90,-1.6"/>
  </edge>
  <edge id="side" from="d" to="b"><lane id="side_0" speed="9" shape="100,60,0 100,10,0"/></edge>
  <edge id="stub" from="b" to="c"><lane id="stub_0" speed="13" shape="110,-1.6 110.2,-1.6"/></edge>
  <edge id="out" from="c" to="e"><lane id="out_0" speed="13" shape="112,-1.6 200,-1.6"/></edge>
  <tlLogic id="b" type="static" offset="5">
    <phase duration="20" state="Gr"/><phase duration="3" state="yr"/>
    <phase duration="10" state="rG"/><phase duration="3" state="ry"/>
  </tlLogic>
  <connection from="in" to="stub" fromLane="2" toLane="0" tl="b" linkIndex="0" dir="s"/>
  <connection from="side" to="stub" fromLane="0" toLane="0" tl="b" linkIndex="1" dir="l"/>
  <connection from="stub" to="out" fromLane="0" toLane="0" dir="s" state="M"/>
</net>
"""


def imported(cli, file):
    return cli.write("net.yaml", f"streets: {{network: {{file: {file}}}}}\ntick_rate: 10\n"
                     "duration: 300\npopulations: [{vehicle: car, count: 12}]\n")


@pytest.mark.parametrize("setting, line, cause", [
    ("junctions.middle.lights.phases.1.green=[west, east, north]", 14,
     'phase 1 is in conflict: the way from "east" to "west" and the way from "north" to'),
    ("junctions.middle.lights.phases.1.green=[west, east, {from: east, to: south}]", 9,
     '0 s into their cycle, the way from "west" to "east" and the way from "east" to "south"'),
    ("junctions.middle.lights.phases.2.walk=north", 9,
     '25 s into their cycle, crossing "north" and the way from "north"'),
    ("junctions.middle.lights.phases.2.green=north", 13, '"south" to "west" has green in no phase'),
    ("junctions.middle.turns=[{from: west, to: east, lane: 1}]", 9,
     'lane 2 of road "west" does not connect'),
    ("junctions.middle.turns=[{from: west, to: north, to_lane: 2}]", 0, '"north" has no lane 2'),
    ("junctions.middle.major=[wets]", 0, "did you mean west"),
    ("junctions.middle.at=[40, 40]", 9, "connects no lanes: no road ends within"),
    ("junctions.middle.radius=70", 9, 'leaves nothing of road "west"'),
    ("junctions=[]", 5, 'the lanes of roads "west" and "east" do not connect'),
    ("roads.west.line=[[-60, 0], [-30, 0], [-60, 1], [0, 0]]", 4, "bends too sharply"),
])
def test_faulty_streets_are_named_with_their_line(cli, setting, line, cause):
    cli.write("town.yaml", CROSSROADS)
    told = cli("check", "town.yaml", "--set", f"streets.{setting}", status=2).stderr
    assert cause in told and (not line or f"town.yaml:{line}:" in told)


@pytest.mark.parametrize("setting, cause", [
    ("count=500", "does not fit on its roads: there is room for"),
    ("width=3.6", 'lane 1 of road "west" is 3.5 m wide, and they need 3.7 m'),
    ("model=orca", "no other model drives"),
    ("model=heter:people", "a library of cars"),
    ("vehicle=buss", "did you mean bus"),
])
def test_faulty_vehicles_are_named(cli, setting, cause):
    cli.write("town.yaml", CROSSROADS)
    assert cause in cli("check", "town.yaml", "--set", f"populations.cars.{setting}",
                        status=2).stderr


def test_a_run_on_an_imported_network_ends_and_replays_without_the_file(cli):
    file = cli.write("roads.net.xml", NETWORK)
    assert "4 lanes, 3 turns (3 under lights)" in cli("check", imported(cli, file)).stdout
    run = cli.json("run", "net.yaml")
    assert run["exited"] == 12
    cli.write("roads.net.xml", "")
    cli("replay", run["run"], "--verify")


@pytest.mark.parametrize("old, new, cause", [
    ('to="out" fromLane="0"', 'to="gone" fromLane="0"', ':17: a connection does not connect'),
    ('fromLane="2"', 'fromLane="3"', ':15: a connection does not connect: the edge "in" has no'),
    ('state="rG"', 'state="r"', 'phase 3 of the lights "b" has no state for link 1'),
    ('state="Gr"', 'state="GG"', 'the lights of junction "b" conflict'),
    ("0,-4.8 90", "0;-4.8 90", ':5: a shape has "0;-4.8"'),
    ("</net>", "", "the XML is damaged"),
    ("<net ", "<routes ", ":2: the file holds <routes>"),
])
def test_a_faulty_network_is_named(cli, old, new, cause):
    file = cli.write("roads.net.xml", NETWORK.replace(old, new))
    assert cause in cli("check", imported(cli, file), status=2).stderr


def test_an_imported_network_is_a_scenario_that_a_server_takes(cli, server):
    cli.write("town.net.xml", NETWORK.replace("side", "it's").replace("\n", "\r\n"))
    assert cli.json("import", "town.net.xml")["streets"]["lanes"] == 4
    summary = cli.json("check", "town.yaml")
    assert summary["populations"][0]["vehicle"] == "car" and "it's" in summary["streets"]["roads"]
    text = cli("import", "town.net.xml", "--out", "-").stdout
    assert len(server.create_world(text, mode="lockstep").scene.streets.lanes) == 4
    cli.write("bad.net.xml", NETWORK.replace('fromLane="2"', 'fromLane="3"'))
    assert "bad.net.xml:15:" in cli("import", "bad.net.xml", status=2).stderr


def test_measures_leave_vehicles_out_unless_they_are_named(cli):
    cli.write("town.yaml", CROSSROADS + "  - {at: [[-30, 9]], journey: [[-20, 9]], speed: 1}\n")
    run = cli.json("run", "town.yaml")["run"]

    def speed(*options):
        rows = cli("measure", run, "--measure", "trajectories", "--csv", *options).stdout
        return next(float(it["value"]) for it in csv.DictReader(rows.splitlines())
                    if it["statistic"] == "mean_speed")

    assert 0.8 < speed() < 1.1 and speed("--population", "cars") > 2


def test_a_network_that_sumo_wrote_is_driven_through(cli, data):
    file = imported(cli, data / "simulators/sumo/single-intersection.net.xml")
    assert "8 roads with 16 lanes" in cli("check", file).stdout
    assert cli.json("run", file)["exited"] == 12


def test_a_script_sees_the_lights_and_rides(server):
    world = server.create_world(CROSSROADS, mode="lockstep")
    streets = world.scene.streets
    light = next(it.light for it in streets.connections
                 if [streets.lanes[i].road for i in (it.from_lane, it.to_lane)] == ["west", "east"])
    assert [light.at(t) for t in (0, 21, 24, 39, 41)] == ["green", "amber", "red", "red", "green"]
    assert world.scene.populations[0].vehicle == throng.Vehicle("car", 4.63, 1.8)
    me = world.join(at=(-30, 9))
    with pytest.raises(throng.Error, match="no vehicle 99"):
        me.ride(99)
    assert me.ride(3) == 3
    state = world.step(2)
    assert math.dist(state.positions[2], state.positions[-1]) < 1e-3
    me.alight()
    assert math.dist(world.step(1).positions[-1], state.positions[2]) > 2
