# A press, with every key.
inputs:
  - start AT %IX0.0
  - Schutztür
  - {name: stop, node: 'ns=3;s="Panel"."Stop"', modbus: discrete 1, invert: true}
  - name: clamped
    column: Status word
    modbus: input 4
    bit: 3
    group: Press
    device: Clamp
  - {name: "007", address: "%IW2", type: uint, heartbeat: 2s}
  - {name: force, type: real, scale: 2.5, modbus: Holding Register 10, swap: yes}
outputs:
  - {name: brake, modbus: coil 7, safe: true}
  - {name: speed, address: "%QW0", safe: -5}
  - {name: lamp, address: "%QX0.0"}
others:
  - temperature
