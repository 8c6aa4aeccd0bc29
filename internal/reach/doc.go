// Package reach lists the states that a controller can reach, for a shadow
// that meets its PLC in mid-cycle.
//
// It cuts a scan program into parts that share no memory, and explores each
// breadth first under every change of its inputs and every end of a timer. A
// controller with no scan program has one state to offer: its own.
package reach
