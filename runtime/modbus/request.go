package modbus

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/understudy-plc/understudy/runtime/tagfile"
)

var be = binary.BigEndian

// The function codes.
const (
	writeCoil      = 5
	writeRegister  = 6
	writeCoils     = 15
	writeRegisters = 16
	failed         = 0x80 // added to the code in an exception
)

var readCodes = map[tagfile.Table]byte{tagfile.Coil: 1, tagfile.Discrete: 2, tagfile.Holding: 3, tagfile.Input: 4}

const (
	headerSize = 7 // transaction, protocol, length and unit
	maxPDU     = 253
)

var errGarbled = errors.New("the answer is not Modbus TCP, or not to this request")

// exceptionError is the refusal of a device that is still there.
type exceptionError byte

// The exceptions from the first to the second are about what was asked. Later
// ones say that the device is busy or out of reach.
const (
	errIllegalFunction exceptionError = 1
	errDeviceFailure   exceptionError = 4
)

func (e exceptionError) Error() string {
	names := map[exceptionError]string{
		1: "illegal function", 2: "illegal data address", 3: "illegal data value", 4: "device failure",
		6: "device busy", 10: "gateway path unavailable", 11: "no answer from the unit behind the gateway",
	}
	if name, ok := names[e]; ok {
		return name
	}
	return fmt.Sprintf("exception %d", byte(e))
}

// request sends a function's data, and returns the data of the answer, which
// must be size bytes long.
func (c *Client) request(ctx context.Context, code byte, data []byte, size int) ([]byte, error) {
	c.transaction++
	frame := be.AppendUint16(be.AppendUint32(nil, uint32(c.transaction)<<16), uint16(len(data)+2))
	frame = append(append(frame, c.unit, code), data...)

	stop := context.AfterFunc(ctx, func() { _ = c.conn.SetDeadline(time.Now()) })
	pdu, err := c.roundTrip(frame)
	switch {
	case !stop():
		err = ctx.Err()
	case err != nil:
	case pdu[0] == code+failed && len(pdu) == 2:
		return nil, exceptionError(pdu[1])
	case pdu[0] == code && len(pdu) == 1+size:
		return pdu[1:], nil
	default:
		err = errGarbled
	}
	c.broken = true
	return nil, err
}

func (c *Client) roundTrip(frame []byte) (pdu []byte, err error) {
	if err := c.conn.SetDeadline(time.Now().Add(c.timeout)); err != nil {
		return nil, err
	}
	if _, err := c.conn.Write(frame); err != nil {
		return nil, err
	}
	header := make([]byte, headerSize)
	if _, err := io.ReadFull(c.in, header); err != nil {
		return nil, err
	}
	size := int(be.Uint16(header[4:])) - 1
	if !bytes.Equal(header[:4], frame[:4]) || size < 1 || size > maxPDU {
		return nil, errGarbled
	}
	pdu = make([]byte, size)
	_, err = io.ReadFull(c.in, pdu)
	return pdu, err
}

// refusal says what a device has refused.
func refusal(verb string, s span, err error) error {
	if _, refused := errors.AsType[exceptionError](err); refused {
		return fmt.Errorf("the device refuses to %s %s: %w", verb, s, err)
	}
	return err
}

// locator returns how a request names a span.
func (s span) locator() []byte {
	return be.AppendUint16(be.AppendUint16(nil, uint16(s.first)), uint16(s.count))
}

// size returns how many bytes a span's values take.
func (s span) size() int {
	if s.table.HoldsWords() {
		return 2 * s.count
	}
	return (s.count + 7) / 8
}

// fetch reads a span, with a word for each bit or register.
func (c *Client) fetch(ctx context.Context, s span) ([]uint16, error) {
	data, err := c.request(ctx, readCodes[s.table], s.locator(), 1+s.size())
	if err != nil {
		return nil, refusal("read", s, err)
	}
	words, packed := make([]uint16, s.count), data[1:]
	for i := range words {
		if s.table.HoldsWords() {
			words[i] = be.Uint16(packed[2*i:])
		} else {
			words[i] = uint16(packed[i/8] >> (i % 8) & 1)
		}
	}
	return words, nil
}

// store writes a span at once, or one by one if that is all the device can do.
func (c *Client) store(ctx context.Context, s span, words []uint16) error {
	const echo = 4
	many, one, on := byte(writeCoils), byte(writeCoil), uint16(0xFF00)
	if s.table.HoldsWords() {
		many, one, on = writeRegisters, writeRegister, 1
	}
	packed := make([]byte, s.size())
	for i, w := range words {
		if s.table.HoldsWords() {
			be.PutUint16(packed[2*i:], w)
		} else {
			packed[i/8] |= byte(w&1) << (i % 8)
		}
	}
	_, err := c.request(ctx, many, append(append(s.locator(), byte(len(packed))), packed...), echo)
	if errors.Is(err, errIllegalFunction) {
		err = nil
		for i := 0; i < len(words) && err == nil; i++ {
			_, err = c.request(ctx, one, be.AppendUint16(be.AppendUint16(nil, uint16(s.first+i)), words[i]*on), echo)
		}
	}
	return refusal("write", s, err)
}
