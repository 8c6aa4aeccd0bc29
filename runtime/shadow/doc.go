// Package shadow runs a controller beside a live PLC, and judges whether the
// two agree.
//
// The PLC is met in mid-cycle, so a [Tracker] starts the controller in every
// state that it could be in, gives them all the PLC's inputs, and drops each
// that writes other outputs. The state is found when one is left. When none is,
// no state of the controller explains the PLC: they disagree.
//
// The two do not scan in step, so outputs are compared by their changes. Each
// change on one side must be matched on the other within a tolerance, which
// leaves no pulse too short to count.
package shadow
