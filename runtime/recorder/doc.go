// Package recorder simulates a second PLC that logs the terminals of the first
// on a clock of its own, as in Chivilikhin et al., "Automatic state machine
// reconstruction from legacy PLC using data collection and SAT solver".
//
// The recorder does not read the inputs and the outputs at the same instant.
// When the watched PLC scans between the two readings, an output's change is
// logged a row before the input that caused it, which is the paper's causality
// error, or a row after it.
package recorder
