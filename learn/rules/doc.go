// Package rules recovers a small PLC program from logs of its inputs and
// outputs, with no hints: gates, latches, edges, timers, counters, thresholds
// and step sequences, and state that no output shows.
//
// # Method
//
// Every signal is held as the list of scans in which it changes, so trying a
// rule costs the number of changes and not of scans.
//
// Setting an output, resetting it and leaving a step are all one problem: find
// a guard that comes true at some edges and at no other time (target.go). A
// guard is covered term by term (guard.go), and each term is grown by a beam
// search (term.go). Its contacts are the signals and their edges, and whatever
// each construct proposes from a small sample of the scans that the term gets
// right and wrong (timer.go, latch.go, counter.go, updown.go, threshold.go,
// flasher.go, shift.go). Hill climbing then mends and shortens the result (climb.go,
// tidy.go).
//
// Candidates compete by description length (Rissanen 1978): their size
// (size.go) plus the changes that they leave unexplained. A glitch thus costs
// one listed exception, and not a rule of its own.
//
// Each output gets a coil (coil.go, form.go), in rounds of rising effort (schedule.go).
// Outputs that move in a fixed order (group.go) are also tried as one step
// sequence (chart.go, sequence.go).
//
// All of this sees the first four fifths of the rows. The program then runs free
// on the whole (freerun.go), which gives the verdicts (verdict.go), and what
// failed is mended (mend.go). Last come the other readings (rival.go).
package rules
