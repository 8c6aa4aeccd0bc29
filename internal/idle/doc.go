// Package idle tells which scans of a program can be left out because nothing
// happens in them but that timers run.
package idle
