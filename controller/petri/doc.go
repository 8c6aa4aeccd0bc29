// Package petri holds Petri nets, and runs interpreted ones as controllers.
//
// A [Net] is the structure: places, transitions, and weighted arcs, with
// capacities and inhibitor arcs. [ParsePNML] reads one as PIPE, WoPeD, ProM and
// pm4py write it. A [Controller] adds an interpretation, which puts conditions
// and timers on transitions and actions on places. It runs by the six steps of
// Azkarate, Mugarza and Eciolaza, "Petri net implementation in programmable
// logic controllers: methodology for development and validation".
package petri
