name: distributing
description: "The Festo Distribution station: magazine, cylinder and swivel arm"
scan: 10ms
duration: 180s

plant:
  kind: distributing
  capacity: 8    # parts that the magazine holds
  parts: 8       # at the start
  stroke: 500ms  # of the cylinder
  swing: 1200ms  # of the arm
  suction: 300ms # for the vacuum to build up or to go
  spread: 0.2    # each seed's station differs from these times by up to 20%
  jitter: 0.05   # and each movement by up to 5% more

controller: distributing.xml

operator:
  - {when: start_led, after: 1s..4s, press: start_but, for: 200ms..400ms}
  - {when: empty, after: 3s..8s, do: refill}

  # Stop takes effect at the end of a cycle, and is held until then.
  - {every: 25s..60s, press: stop_but, until: start_led OR mag_empty OR reset_led, for: 200ms..600ms}
  - {every: 60s..150s, press: aut_man, for: 8s..15s}

  # The emergency stop, at any moment and at rest. Start brings the power back.
  - {every: 40s..100s, press: emerg_but, for: 1s..3s}
  - {every: 60s..120s, when: start_led, after: 300ms..900ms, press: emerg_but, for: 1s..3s}
  - {when: powered < 1 AND NOT emerg_but AND NOT start_led, after: 1s..3s, press: start_but, for: 200ms..400ms}

# A dropped part or a collision fails a run by itself.
conditions:
  - name: the arm is never driven both ways
    never: to_magazine AND to_client
  - name: parts keep coming
    when: NOT vac_on
    then: vac_on
    within: 60s
  - name: a part that is picked up is put down
    when: vac_on
    then: NOT vac_on
    within: 30s
