// Package understudy is the root of a module that recovers a PLC's lost program
// from recordings of its inputs and outputs. It holds no code.
//
// The command is cmd/understudy. As a library, start with runtime/iolog to read
// a log, learn/rules to recover a program from it, runtime/scan to run one, and
// controller/export to hand it to a new PLC.
package understudy
