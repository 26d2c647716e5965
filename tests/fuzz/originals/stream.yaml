walkable: POLYGON ((-6 -4, 16 -4, 16 16, -6 16, -6 -4))
populations: [{source: {model: 'gan:eth', density: 50}}]
