# A road of the viewer studies in Ren, Xiang, Xiao, Yang, Manocha and Jin, "Heter-Sim", 2019. The
# paper gives the weights and no lengths, so those are throng's own.
name: heter-winding-2
description: 80 cars on a winding road of two lanes.
tick_rate: 10
duration: 300

streets:
  roads:
    - line: [[0, 0], [150, 0], [220, 90], [360, 90], [430, -30], [600, -30], [680, 70], [850, 70]]
      one_way: true
      lanes: 2
      lane_width: 3.66
      speed_limit: 20

populations:
  - name: cars
    vehicle: car
    count: 80
    loop: true
    speed: {mean: 10, sd: 1.5}
    heter: {paper: 1, keep_heading: 0.5, keep_speed: 0.5,
      collision: 1, anticipation: 1, attraction: 1, direction: 3, sideways: 1, preferred: 2}
