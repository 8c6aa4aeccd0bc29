// Package opcua serves a rack of I/O over OPC UA, and reads and writes the
// tags of any OPC UA server.
//
// The [Server] puts each tag in the namespace [Namespace], with its name as
// its string node id. The [Client] polls: one Read a scan gives a whole image
// of one moment, and there is no subscription that could die unnoticed.
//
// Both speak the binary protocol over TCP, with no security or with
// Basic256Sha256. Most callers want package link, which opens either this
// protocol or Modbus by URL and reconnects.
package opcua
