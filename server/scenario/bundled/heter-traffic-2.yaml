# The scene Traffic-2, of Ren, Xiang, Xiao, Yang, Manocha and Jin, "Heter-Sim", 2019. The paper
# gives the weights and no lengths, so those are throng's own. Three in ten cross the road on each
# leg of their walk.
#
#   throng serve heter-traffic-2    # and join, to cross it yourself
name: heter-traffic-2
description: 30 people walk beside a road of 35 cars, and some cross it where they please.
tick_rate: 20
duration: 300

streets:
  jaywalking: true
  roads:
    - {name: street, line: [[-150, 0], [150, 0]], lanes: 2, pavement: 4}

areas:
  north: POLYGON ((-25 8, 25 8, 25 10.5, -25 10.5, -25 8))
  south: POLYGON ((-25 -10.5, 25 -10.5, 25 -8, -25 -8, -25 -10.5))

populations:
  - &people
    name: north_side
    count: 11
    in: north
    journey: [{wander: north}]
    model: heter:people@0
    heter: {paper: 1, clearance: 0.1, horizon: 1, keep_heading: 1, keep_speed: 1,
      collision: 1, anticipation: 1, attraction: 0, direction: 1.5, sideways: 1, preferred: 10}
  - {<<: *people, name: south_side, count: 10, in: south, journey: [{wander: south}]}
  - <<: *people
    name: crossers
    count: 9
    journey: [{wander: north, for: {min: 5, max: 60}}, {wander: south, for: {min: 20, max: 60}}]
    loop: true
  - name: cars
    vehicle: car
    count: 35
    loop: true
    speed: {mean: 9, sd: 1}
    heter: {paper: 1, keep_heading: 5, keep_speed: 1,
      collision: 1, anticipation: 1, attraction: 2, direction: 5, sideways: 1, preferred: 10}

avatars:
  in: south
focus: [[-40, -12], [40, 12]]
