// Package netcheck analyses the structure and the behaviour of a Petri net:
// its invariants, whether it is bounded, live and free of deadlock, and for
// each kind of trouble the shortest firing sequence that leads to it.
//
// The terms are those of Murata, "Petri nets: properties, analysis and
// applications", Proceedings of the IEEE 77(4), 1989. Only the net is analysed:
// the conditions and timers of an interpretation are taken to allow every firing.
package netcheck
