// Package scan joins a controller to what it controls.
//
// A [Loop] repeats the PLC's cycle of sense, decide and actuate, in simulated
// or in real time. [Replay] runs a controller on the inputs of a log, and a
// [Referee] says how far two sets of outputs agree.
//
// Time is a parameter of each scan. Only the loop reads the wall clock, and
// only to wait, so a run gives the same result at any speed.
package scan
