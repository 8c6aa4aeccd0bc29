// Package fsm is a controller made of state machines, in the form of an
// IEC 61499 execution control chart.
//
// A [Machine] has one or more modules, which share the inputs, divide the
// outputs among themselves, and know nothing of each other. In each scan a
// module takes the first transition of its state whose guard holds, if any.
// Entering a state sets some outputs, resets some, and keeps the rest.
//
// At power-up every output is off and each module is in its first state. That
// state sets no output, so it makes no difference whether its action has run.
package fsm
