// Package link joins Understudy to a live system, by OPC UA or Modbus TCP.
//
// [Open] takes a URL and returns a [Link], which reads whole process images,
// writes the side that it was opened to drive and nothing else, and connects
// again after a failure. [Link.Tap] samples it as a stream of rows, and
// [Browse] lists what a system has.
package link
