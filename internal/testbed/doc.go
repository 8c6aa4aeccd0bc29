// Package testbed lets package refine experiment on what it may not import: a
// scenario, and a PLC on a bench.
package testbed
