// Package randprog draws random PLC programs, each with a small plant and
// operator of its own, to measure learners on programs that nobody chose.
//
// A program has one to three units. A unit is one construct, or one construct
// that feeds another through a value that no output shows. The constructs are
// those of everyday ladder and Structured Text, written in the several ways
// that people write them, and may read the outputs of earlier units. Some
// inputs are wired to nothing.
//
// The package knows nothing of any learner.
package randprog
