// Package modbus serves a rack of I/O over Modbus TCP, and reads and writes
// the tags of any Modbus TCP device.
//
// Unless a tag file says otherwise, a tag lies at the number of its IEC
// address: see [RegisterAt]. Most callers want package link, which opens
// either this protocol or OPC UA by URL and reconnects.
package modbus
