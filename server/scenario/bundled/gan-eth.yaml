# The entrance of the ETH main building in Zurich, with people who are new and yet walk as those of
# the recording by Pellegrini, Ess, Schindler and Van Gool (ICCV 2009) do.
#
#   throng serve gan-eth
#   throng run gan-eth --set duration=120 --set populations.crowd.source.density=8
name: gan-eth
description: An endless crowd at the entrance of ETH Zurich, generated from a recording of it.

# The street is on the left, and the door on the right.
walkable: POLYGON ((-6 -4, -0.8 -4, -0.8 -0.6, 14.2 -0.7, 14.2 4.9, 16 4.9, 16 6.4, 14.2 6.4,
  14.2 13, -0.7 12.7, -0.7 16, -6 16, -6 -4))

populations:
  - name: crowd
    source:
      model: gan:eth@0
      density: 1  # times the recording's one in 3.2 s

avatars:
  in: POLYGON ((3.5 3.5, 6.5 3.5, 6.5 6.5, 3.5 6.5, 3.5 3.5))
