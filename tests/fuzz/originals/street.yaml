streets:
  roads:
    - {name: west, line: [[-25, 0], [0, 0]], lanes: 2}
    - {name: east, line: [[25, 0], [0, 0]], lanes: 2}
    - {name: north, line: [[0, 25], [0, 0]]}
  junctions:
    - {at: [0, 0], crossings: 3, lights: {phases: [{green: [west, east], walk: [north], for: 9},
                                                   {green: [north], walk: [west, east], for: 9}]}}
populations:
  - {vehicle: car, count: 3, loop: true}
  - {vehicle: bicycle, count: 1, roads: [west], source: {rate: 20}}
