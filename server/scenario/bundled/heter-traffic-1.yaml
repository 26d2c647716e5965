# The scene Traffic-1, of Ren, Xiang, Xiao, Yang, Manocha and Jin, "Heter-Sim", 2019. The paper
# gives the weights and no lengths, so those are throng's own.
name: heter-traffic-1
description: 80 cars on a winding road of four lanes.
tick_rate: 10
duration: 300

streets:
  roads:
    - name: highway
      line: [[0, 0], [80, 0], [150, 50], [230, 50], [300, -10], [380, -10], [450, 40], [530, 40]]
      bend: 50
      one_way: true
      lanes: 4
      lane_width: 3.66
      speed_limit: 20
      pavement: 2

populations:
  - name: cars
    vehicle: car
    count: 80
    loop: true
    speed: {mean: 10, sd: 1.5}
    heter: {paper: 1, keep_heading: 0.5, keep_speed: 0.5,
      collision: 1, anticipation: 1, attraction: 2, direction: 3, sideways: 10, preferred: 10}
