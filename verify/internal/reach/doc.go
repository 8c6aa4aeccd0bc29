// Package reach finds the states that a system can reach, as binary decision
// diagrams, and the inputs that lead to a bad one.
//
// A plain breadth-first search takes a step for each scan of a preset. This one
// follows each step with a leap over all the scans in which nothing happens but
// that clocks run. The leap is built by doubling, as in the iterative squaring
// of Burch, Clarke, McMillan, Dill and Hwang ("Symbolic model checking: 10^20
// states and beyond", 1990), so a preset of n scans costs log n. It uses only
// the system's own transitions and keeps every state that it passes, so it is
// exact for any number of clocks.
package reach
