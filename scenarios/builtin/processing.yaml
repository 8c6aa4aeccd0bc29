name: processing
description: "The Festo Processing station: rotary table, hole test, drill and ejector"
scan: 20ms
duration: 600s

plant:
  kind: processing
  faulty: 0.25 # the share of the parts that lie upside down
  index: 1s    # one step of the table
  probe: 200ms # one stroke of each tool
  clamp: 150ms
  drill: 700ms
  eject: 200ms
  spread: 0.2  # each seed's station differs from these times by up to 20%
  jitter: 0.05 # and each stroke by up to 5% more

controller: processing.net.yaml

operator:
  - {when: NOT running, after: 1s..5s, press: start}
  - {every: 60s..180s, press: stop}
  - {when: in_position AND NOT part_at_input, after: 200ms..1s, do: load}

# A collision or a part drilled unclamped fails a run by itself.
conditions:
  - name: every sound part is drilled
    never: missed > 0
  - name: no faulty part is drilled
    never: spoiled > 0
  - name: the table keeps turning
    when: in_position
    then: NOT in_position
    within: 30s
