// Package plant simulates what a PLC controls.
//
// A [Plant] is a terminal strip with machinery behind it. The machinery is a
// list of [Device] values: stock parts such as a [Cylinder] or a [Drive], and
// whatever relates them to each other. The strip is the same for every plant,
// so each has buttons that can be pressed, gauges that can be read, a record
// of the damage done to it, and wires that can be given a [Fault].
//
// Time is a parameter. A plant never reads the wall clock, draws all its
// chance from one seed, and allocates nothing in a scan. It is not safe for
// concurrent use.
package plant
