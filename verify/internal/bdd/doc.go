// Package bdd implements reduced ordered binary decision diagrams (Bryant,
// "Graph-based algorithms for Boolean function manipulation", 1986).
//
// Variables are numbered from the top of a diagram down. An even variable is
// a bit of the present state, and the odd one below it is the same bit after a
// step. Work is counted, not timed, so that what can be decided within a
// budget is the same on every machine.
package bdd
