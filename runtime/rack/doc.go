// Package rack holds the values that a server offers: what a rack of remote
// I/O would hold between a machine and the PLC that polls it.
//
// A scan loop publishes each process image to a [Rack], and takes from it what
// clients have written. The OPC UA and Modbus servers read and write the same
// Rack, so a client of either sees whole scans, and no client can delay one.
package rack
