// Package tag names a PLC's signals and holds their values.
//
// A [Tag] is a name at an IEC 61131-3 [Address]. A [Table] lists a machine's
// inputs and outputs, an [Image] holds their values in one scan, and a
// [Recording] holds the images in which something changed.
//
// Inputs and outputs are always named from the controller's side: a sensor is
// an input and an actuator is an output.
package tag
