// Package mining learns a controller from logs by process mining, as Theis,
// Mokhtarian and Darabi do in "Process mining of programmable logic controllers:
// input/output event logs", 2019.
//
// The changes of a scan are merged into one event of the inputs and one of the
// outputs. The events are cut into traces at a reset, Split Miner finds a net
// for the traces, and a network is trained for the choices that the net leaves.
// The result is a [dream.Controller].
package mining
