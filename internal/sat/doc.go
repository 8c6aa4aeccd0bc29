// Package sat builds propositional formulas and hands them to a SAT solver.
//
// A [Formula] collects clauses, gates and cardinality constraints. [Find]
// returns a [Solver]: CaDiCaL or Kissat from the PATH, or gophersat, which is
// built in. Every solver runs in a child process and speaks DIMACS, so that a
// context can stop it and many can run at once. A call costs a few
// milliseconds, and nothing is remembered from one call to the next.
package sat
