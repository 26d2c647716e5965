walkable: POLYGON ((-6 -4, 16 -4, 16 16, -6 16, -6 -4))
areas: {corner: 'POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0))'}
populations:
  - {model: 'cttc:circle', at: [[0, 0], [1, 0]], goals: [[2, 2], [0, 2]], jitter: 0.1}
  - {model: 'marl:general', at: [[3, 3]], goals: {scale: [-1, -1]}}
  - {model: 'heter:people', count: 2, in: corner, goals: {in: corner},
     heter: {zones: [{in: corner, direction: 2}]}}
