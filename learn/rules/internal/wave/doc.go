// Package wave computes with Boolean signals over whole logs at once.
//
// A [Wave] lists the scans in which a signal changes, so each operator costs
// the number of changes, however long the log and however short its scan. The
// timers and counters give, scan for scan, what the standard blocks of
// controller/logic give.
//
// Several runs lie on one axis, with at least one dead scan between them. The
// wave that is true in every scan of every run is called all. No wave is true
// in a dead scan, and no operator remembers anything across one.
package wave
