// Package verify proves things about scan programs, for all inputs and for
// runs of any length: that two write the same outputs ([Equal]), that a
// condition never holds ([Never]), and what a program can never do ([Survey]).
//
// Timers, counters and integers are exact. A counterexample is reported only
// after the programs have run it on the engine of package logic, and a search
// that was cut short is [Undecided], never [Proved].
package verify
