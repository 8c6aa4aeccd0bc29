// Package recovered is the form of a program that was recovered from logs:
// coils and step sequences over timers, counters, latches and edges, each with
// the evidence for it.
//
// A [Program] is data. It prints as an engineer would write it, is stored as
// JSON, and runs by lowering to controller/logic. Package learn/rules makes
// one.
package recovered
