name: cell
description: "A sealing cell: part loader, two robots, and a carriage with its clamp"
scan: 20ms
duration: 1h

plant:
  kind: cell
  short_wait: 30s  # from one part's leaving to the next one's coming
  long_wait: 60s
  short_share: 0.5 # the probability of the short wait
  loader: 4s       # strokes
  clamp: 1500ms
  daecha: 5s
  pick: 5s         # robot 1's tasks
  move: 16s
  approach: 3s     # robot 2's
  seal: 8s
  return: 4s       # either robot's way home
  unload: 2s
  jitter: 0.02     # each movement differs from its time by up to 2%

controller: cell.st

# A missed, dropped or unsealed part and a collision fail a run by themselves.
conditions:
  - name: the robots never work at once
    never: (RBT1_PRT_PICK OR RBT1_PRT_MOVE) AND (RBT2_APPROACH OR RBT2_SEAL)
  - name: the clamp is never driven both ways
    never: DCLAMP_CLOSE AND DCLAMP_OPEN
  - name: parts keep coming
    when: NOT DCHA_ADV
    then: DCHA_ADV
    within: 180s
