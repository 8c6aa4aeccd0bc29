// Package logic is the one form to which every readable controller lowers: a
// flat, typed scan program over slots, with timers, counters and edges.
//
// A [Program] has no functions and no user-defined blocks: a front end inlines
// them. Its body is a list of statements that runs once in each scan, and its
// slots keep their values from scan to scan. [Compile] checks a program and
// returns a [Machine] that runs it without allocating.
//
// Nothing converts implicitly: both operands of an operator have one type, and
// integer arithmetic wraps at that type's width.
package logic
