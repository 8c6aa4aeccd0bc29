name: tank-2
description: A tank with steady flows, drained by half twice and then fully
scan: 20ms
duration: 880s

plant:
  kind: tank
  capacity: 100 # gallons
  level: 0      # at the start
  upper: 90     # where the sensors ULS, MLS and LLS sit
  middle: 50
  lower: 10
  rate: 9       # gallons a second through an open valve
  noise: 0      # the standard deviation of that flow
  leak: 0       # the most that passes a shut valve

controller: tank-c2.xml

# An overflow fails a run by itself. Faults and further conditions go here:
#
# faults:
#   - ULS:stuck-off@100s
# conditions:
#   - never: inv AND outv
#   - always: level < 95
