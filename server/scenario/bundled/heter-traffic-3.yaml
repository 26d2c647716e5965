# The scene Traffic-3, of Ren, Xiang, Xiao, Yang, Manocha and Jin, "Heter-Sim", 2019. The paper
# gives the weights and no lengths or times, so those are throng's own. As there, bicycles overtake,
# and tricycles and cars do not.
#
#   throng serve heter-traffic-3    # and join, to cross at the lights
name: heter-traffic-3
description: People, bicycles, tricycles and cars at a congested crossroads with lights.
tick_rate: 20
duration: 600

streets:
  roads:
    - &road
      name: west
      line: [[-90, 0], [0, 0]]
      lanes:  # of each direction, from the kerb
        - {width: 2.4, for: [bicycle, tricycle]}
        - {for: [car, bus]}
        - {for: [car, bus]}
      pavement: 4
    - {<<: *road, name: east, line: [[90, 0], [0, 0]]}
    - {<<: *road, name: north, line: [[0, 90], [0, 0]]}
    - {<<: *road, name: south, line: [[0, -90], [0, 0]]}
  junctions:
    - name: crossroads
      at: [0, 0]
      radius: 18
      crossings: 4  # metres wide, one over each road
      lights:
        phases:
          - {green: [west, east], walk: [north, south], for: 30}
          - {green: [north, south], walk: [west, east], for: 30}

areas:
  pavements: POLYGON ((-40 -40, 40 -40, 40 40, -40 40, -40 -40))

populations:
  - name: people
    count: 25
    in: pavements
    journey: [{wander: pavements}]
    model: heter:people@0
    heter: {paper: 1, clearance: 0.1, horizon: 1, keep_heading: 10, keep_speed: 1,
      collision: 1, anticipation: 1, attraction: 0, direction: 5, sideways: 10, preferred: 5}
  - name: bicycles
    vehicle: bicycle
    count: 15
    loop: true
    heter: {paper: 1, keep_heading: 10, keep_speed: 1,
      collision: 1, anticipation: 1, attraction: 0, direction: 5, sideways: 10, preferred: 5}
  - name: tricycles
    vehicle: tricycle
    count: 10
    loop: true
    heter: {paper: 1, keep_heading: 0.5, keep_speed: 0.5,
      collision: 1, anticipation: 1, attraction: 2, direction: 3, sideways: 1, preferred: 10}
  - name: cars
    vehicle: car
    count: 40
    loop: true
    overtakes: false
    heter: {paper: 1, headway: 1.1, keep_heading: 0.5, keep_speed: 0.5,
      collision: 1, anticipation: 1, attraction: 2, direction: 3, sideways: 1, preferred: 10}

avatars:
  in: POLYGON ((-30 -13, -20 -13, -20 -10, -30 -10, -30 -13))
focus: [[-45, -45], [45, 45]]
