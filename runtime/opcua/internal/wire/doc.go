// Package wire carries OPC UA messages over TCP: the binary encoding, the
// handshake and the secure channel of OPC 10000-6, for client and server.
//
// The message types and the ciphers are gopcua's. Its channel and its codec
// are not used, because the channel cannot split a response into chunks or
// renew a server's keys, and the decoder allocates whatever a length field
// asks for.
package wire
