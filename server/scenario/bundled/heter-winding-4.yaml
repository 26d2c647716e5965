# A road of the viewer studies in Ren, Xiang, Xiao, Yang, Manocha and Jin, "Heter-Sim", 2019. The
# paper gives the weights and no lengths, so those are throng's own.
name: heter-winding-4
description: 200 cars on a winding road of four lanes.
tick_rate: 10
duration: 300

streets:
  roads:
    - line: [[0, 0], [150, 0], [220, 90], [360, 90], [430, -30], [600, -30], [680, 70], [850, 70]]
      one_way: true
      lanes: 4
      lane_width: 3.66
      speed_limit: 20

populations:
  - name: cars
    vehicle: car
    count: 200
    loop: true
    speed: {mean: 10, sd: 1.5}
    heter: {paper: 1, keep_heading: 0.2, keep_speed: 0.6,
      collision: 1, anticipation: 1, attraction: 2, direction: 3, sideways: 10, preferred: 1}
