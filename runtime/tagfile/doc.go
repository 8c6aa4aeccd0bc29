// Package tagfile reads and writes the tag file, which says where a machine's
// signals are found and what they mean.
//
//	inputs:
//	  - start AT %IX0.0
//	  - {name: stop, node: ns=3;s=Stop, modbus: discrete 1, invert: true}
//	  - {name: clamped, column: Status, bit: 3, group: Cell1, device: Clamp}
//	outputs:
//	  - {name: brake, modbus: coil 7, safe: 1}
//	others:
//	  - {name: temperature, type: real, scale: 10}
//
// One file serves a live link, the reader of another tool's log and the
// monitor. Each takes the fields that concern it.
package tagfile
