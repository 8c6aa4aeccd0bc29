// Package scenarios pairs a simulated plant with a controller, an operator,
// faults, and conditions that must hold.
//
// A [Scenario] is a YAML file; the built-in ones are too. [Scenario.Run],
// [Scenario.Record] and [Scenario.Compare] close the loop in one call.
// [Scenario.Start] gives the plant with its operator and conditions as a
// [Rig], for a caller that has a loop of its own, such as a server or a window.
//
// Each kind of plant adds itself from a file named plant_KIND.go.
package scenarios
