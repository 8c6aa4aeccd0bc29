// Package synth finds the smallest state machines that explain a PLC's logs,
// with a SAT solver.
//
// It implements Chivilikhin, Patil, Chukharev, Cordonnier and Vyatkin,
// "Automatic state machine reconstruction from legacy PLC using data collection
// and SAT solver". [Learn] is the paper's Algorithm 1, which copes with a
// recorder that logs an output before its cause. [LearnModules] is its modular
// synthesis.
//
// As in the paper, a machine changes state only when an output changes, and
// has neither timers nor counters. Logs that need more get a [ConflictError].
//
// The built-in solver runs in a child process of the calling program, which
// needs no set-up for that.
package synth
