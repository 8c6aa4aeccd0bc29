name: sorting
description: A sorting line, described in its file alone, to copy for a plant of your own
scan: 20ms
duration: 300s

plant:
  kind: custom

  buttons:
    start: {}
    stop: {normally_closed: true}
  lamps: [running]

  # With no "retract", a spring takes a cylinder back.
  cylinders:
    metal_pusher: {extend: push_metal, travel: 300ms, spread: 0.15, jitter: 0.05}
    white_pusher: {extend: push_white, travel: 300ms, spread: 0.15, jitter: 0.05}

  # Lengths are in metres here, and speeds in metres a second.
  drives:
    motor: {forward: belt_on, speed: 0.2, spread: 0.05}

  # The kinds of part, and how often each comes.
  parts: {metal: 1, white: 2, black: 1}
  bins: [bin1, bin2, bin3]
  belts:
    belt:
      drive: motor
      length: 1.8
      part_length: 0.05
      pushers:
        metal_pusher: {at: 0.6, width: 0.1, into: bin1}
        white_pusher: {at: 1.2, width: 0.1, into: bin2}
      into: bin3

  sensors:
    entry_busy: {belt: belt, at: 0.03}
    is_metal: {belt: belt, at: 0.6, sees: metal}
    is_bright: {belt: belt, at: 1.2, sees: [metal, white]}
    metal_pusher_out: {cylinder: metal_pusher, at: extended}
    white_pusher_out: {cylinder: white_pusher, at: extended}

controller: sorting.st

operator:
  - {when: NOT running, after: 1s..4s, press: start}
  - {every: 40s..90s, press: stop}
  - {when: running AND NOT entry_busy, after: 1.5s..3s, do: feed_belt}

# A part that is dropped or runs into a pusher fails a run by itself.
conditions:
  - name: bin 1 gets metal parts only
    always: bin1_parts = bin1_metal
  - name: bin 2 gets white parts only
    always: bin2_parts = bin2_white
  - name: bin 3 gets black parts only
    always: bin3_parts = bin3_black
  - name: start starts the belt
    when: start AND stop
    then: belt_on
    within: 100ms
  - name: stop stops the belt
    when: NOT stop
    then: NOT belt_on
    within: 100ms
