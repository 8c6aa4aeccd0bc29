name: workshop
description: One of each standard part
scan: 20ms
duration: 60s

plant:
  kind: custom
  buttons: [start]
  lamps: [ready]
  cylinders:
    press: {extend: press_down, retract: press_up, travel: 1s}
    gate: {extend: hold, travel: 200ms}
  drives:
    hoist: {forward: lift, reverse: lower, speed: 0.1, length: 2, starts: 0.5}
    table: {forward: index, speed: 30, length: 360, rotary: true, starts: 45}
    motor: {forward: run, speed: 0.2}
  belts:
    feed: {drive: motor, length: 1, part_length: 0.06, gates: {gate: {at: 0.5}}, into: stop}
  vessels:
    mixer: {capacity: 200, level: 120, unit: l}
  pipes:
    filler: {to: mixer, valve: fill, rate: 10}
    outlet: {from: mixer, rate: 1}
  sensors:
    pressed: {cylinder: press, at: extended}
    height: {drive: hoist, scale: 1000}
    at_zero: {drive: table, from: 355, to: 5}
    waiting: {belt: feed, at: 0.47}
    full: {vessel: mixer, above: 190}
    nearly_full: {vessel: mixer, above: 180}
    volume: {vessel: mixer, scale: 10}
