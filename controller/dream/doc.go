// Package dream runs a learned Petri net as a controller, by Algorithm 2 of
// Theis, Mokhtarian and Darabi, "Process mining of programmable logic
// controllers: input/output event logs", 2019.
//
// Each visible transition is a change of inputs or of outputs. Where the net
// allows only inputs the controller waits, and where it allows only one output
// the controller writes it. Only where the net leaves a choice is a neural
// [Predictor] asked.
//
// Beyond the paper, the controller keeps the delays that the log showed, starts
// in mid-cycle, and finds its place again after an input that the net does not
// expect. Package learn/mining makes its [Design].
package dream
