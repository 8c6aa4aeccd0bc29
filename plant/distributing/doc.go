// Package distributing simulates the Festo Distribution station, with the tags
// of Chivilikhin et al., "Automatic state machine reconstruction from legacy
// PLC using data collection and SAT solver".
//
// A cylinder pushes the lowest part of a stack magazine against a stop, and a
// swivel arm with a suction cup carries it to the next station, the client.
// The cylinder rests extended, and pushes by retracting.
//
// The emergency stop works through a safety relay, whatever the controller
// does: all motion stops and the vacuum stays as it is, until the button is
// released and start is pressed.
//
// The paper gives no times. Those in [Default] are assumptions.
package distributing
