# A road of the viewer studies in Ren, Xiang, Xiao, Yang, Manocha and Jin, "Heter-Sim", 2019. The
# paper gives the weights and no lengths, so those are throng's own.
name: heter-straight-4
description: 156 cars on a straight road of four lanes.
tick_rate: 10
duration: 300

streets:
  roads:
    - {line: [[0, 0], [800, 0]], one_way: true, lanes: 4, lane_width: 3.66, speed_limit: 20}

populations:
  - name: cars
    vehicle: car
    count: 156
    loop: true
    speed: {mean: 10, sd: 1.5}
    heter: {paper: 1, keep_heading: 0.5, keep_speed: 0.5,
      collision: 1, anticipation: 1, attraction: 1.2, direction: 3, sideways: 1, preferred: 0.2}
