// Package unroll asks a SAT solver for a run of a few events that ends in a bad
// scan. The solver also chooses the time between the events, which lets it line
// up many timers at once, where decision diagrams would grow too large.
//
// A wait is only checked at its two ends, so a run found here is a suggestion
// for the engine to try, and finding none proves nothing.
package unroll
