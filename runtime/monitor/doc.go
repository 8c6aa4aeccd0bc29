// Package monitor watches a plant's signals for faults, and names the cause.
//
// It follows PLAT (Ghosh, Qin, Lee and Wang, "PLAT: An Automated Fault and
// Behavioural Anomaly Detection Tool for PLC Controlled Manufacturing
// Systems", 2016). Signals belong to devices, and devices that work together
// form a group. A device is a Markov chain whose state is its latest change,
// such as RET_ON, and a group is the same over one signal of each device.
// Each transition has a probability and one or more clusters of times.
//
// A [Learner] builds a [Model] from the [Log] of a sound plant. A [Checker]
// follows another log through the model, in constant time a record and in
// memory that depends on the model alone. One fault upsets many transitions,
// in every cycle, so the checker traces each finding to its cause and raises
// one [Alarm] for each cause.
package monitor
