levels:
  - {name: down, walkable: 'POLYGON ((0 0, 12 0, 12 6, 0 6, 0 0))'}
  - {name: up, elevation: 3, walkable: 'POLYGON ((0 0, 7 0, 7 6, 0 6, 0 0))'}
stairs: [{name: stairs, from: down, to: up, start: [2, 5], end: [5, 5], width: 1.2}]
doors: [{name: gate, across: [[9, 0], [9, 6]]}]
areas:
  hall: POLYGON ((1 1, 6 1, 6 4, 1 4, 1 1))
  out: POLYGON ((11 0, 12 0, 12 6, 11 6, 11 0))
outdoors: out
queues: {desk: {line: [[8, 1], [8, 3]]}}
signs: [{at: [7, 3], to: [8.5, 3]}]
populations:
  - {name: staff, count: 4, in: hall, groups: {2: 1}, chat: 1, knows: 0.5, on_alarm: out,
     journey: [{wander: hall, for: 1}, {queue: desk}, {quickest: [out, hall]}]}
  - {name: guests, in: hall, source: {rate: 20, limit: 2}, journey: out, model: social_force}
  - {name: above, level: up, at: [[1, 1]], speed: [1], journey: out}
  - {name: actor, script: {path: [[0, 7, 5], [1, 8, 5]], start: cue}}
timeline:
  - {at: 0, do: [{start: actor}, {add: staff}, {fire: [10, 5]}, {shut: gate}, {cue: then}]}
  - {name: then, do: [{alarm: on}, {send: above, to: hall}, {announce: Leave, through: gate}]}
  - {enters: hall, do: {steer: guests, speed: 2}}
  - {near: actor, within: 3, do: {prompt: Stop}}
drill: {teams: [{name: wardens, in: hall}], rooms: [hall], assembly: out}
