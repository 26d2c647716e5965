# A road of the viewer studies in Ren, Xiang, Xiao, Yang, Manocha and Jin, "Heter-Sim", 2019. The
# paper gives the weights and no lengths, so those are throng's own.
#
#   throng serve heter-two-lanes    # and take part, to walk along the road or across it
name: heter-two-lanes
description: 50 cars on a road of two lanes, for a person in VR to walk among.
duration: 600

streets:
  jaywalking: true
  roads:
    - {line: [[-400, 0], [400, 0]], lane_width: 3.66, pavement: 4}

populations:
  - name: cars
    vehicle: car
    count: 50
    loop: true
    speed: {mean: 9, sd: 1}
    heter: {paper: 1, keep_heading: 5, keep_speed: 1,
      collision: 1, anticipation: 1, attraction: 2, direction: 5, sideways: 1, preferred: 10}

avatars:
  in: POLYGON ((-5 -7, 5 -7, 5 -5, -5 -5, -5 -7))
focus: [[-50, -10], [50, 10]]
