// Package encode turns scan programs into one circuit that computes a scan of
// them all: the next state from the present one and the inputs.
//
// The circuit is exact, with two exceptions, neither of which can make a
// false proof. Arithmetic on reals that no table covers is an unknown function
// of its operands, so the circuit can do more than the programs. And a loop
// whose end depends on the inputs is unrolled a fixed number of times, with a
// cell that says when that was too few.
//
// A timer's start is kept as its age in scans, so that no state holds the
// time of day, and there are finitely many.
package encode
