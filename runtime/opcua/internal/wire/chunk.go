package wire

import (
	"fmt"
	"io"
	"slices"

	"github.com/gopcua/opcua/ua"
	"github.com/gopcua/opcua/uapolicy"
)

// Sizes in bytes.
const (
	frameHeader    = 8 // kind, chunk type and length
	sequenceHeader = 8 // sequence number and request id
	minChunk       = 8192
	maxChunk       = 65535
	maxMessage     = 16 << 20

	// A key longer than this needs two bytes to count its padding.
	shortKey = 256
)

// The kinds of frame, and the types of chunk.
const (
	kindHello   = "HEL"
	kindAck     = "ACK"
	kindError   = "ERR"
	kindOpen    = "OPN"
	kindMessage = "MSG"
	kindClose   = "CLO"

	chunkFinal = 'F'
	chunkMore  = 'C'
	chunkAbort = 'A'
)

// refusal is the body of an error frame or an aborted message.
type refusal struct {
	Status ua.StatusCode
	Reason string
}

func decodeRefusal(body []byte) error {
	var r refusal
	(&decoder{b: body}).get(&r)
	if r.Reason == "" {
		return r.Status
	}
	return fmt.Errorf("%.200q: %w", r.Reason, r.Status)
}

// readFrame returns the next frame with its header.
func (c *Channel) readFrame() ([]byte, error) {
	header, err := c.in.Peek(frameHeader)
	if err != nil {
		return nil, err
	}
	size := le.Uint32(header[4:])
	switch {
	case !slices.Contains([]string{kindHello, kindAck, kindError, kindOpen, kindMessage, kindClose}, string(header[:3])):
		return nil, fmt.Errorf("the peer does not speak OPC UA: %w", ua.StatusBadTCPMessageTypeInvalid)
	case size < frameHeader || size > maxChunk:
		return nil, ua.StatusBadTCPMessageTooLarge
	}
	frame := make([]byte, size)
	if _, err := io.ReadFull(c.in, frame); err != nil {
		return nil, err
	}
	if string(frame[:3]) == kindError {
		return nil, decodeRefusal(frame[frameHeader:])
	}
	return frame, nil
}

// writeFrame sends a frame that no channel protects.
func (c *Channel) writeFrame(kind string, body any) error {
	e := encoder{b: append([]byte(kind), chunkFinal, 0, 0, 0, 0)}
	e.put(body)
	le.PutUint32(e.b[4:], uint32(len(e.b)))
	_, err := c.conn.Write(e.b)
	return err
}

// protection is how a chunk is secured. The zero value leaves it plain.
type protection struct {
	keys    *uapolicy.EncryptionAlgorithm // signs, if not nil
	encrypt bool
}

// seal pads, signs and encrypts a chunk whose header stays readable.
func (p protection) seal(chunk []byte, header int) ([]byte, error) {
	if p.keys == nil {
		le.PutUint32(chunk[4:], uint32(len(chunk)))
		return chunk, nil
	}
	signature := p.keys.SignatureLength()
	size := len(chunk) + signature
	if p.encrypt {
		block, counters := p.keys.PlaintextBlockSize(), 1
		if p.keys.RemoteSignatureLength() > shortKey {
			counters = 2
		}
		padding := (block - (size-header+counters)%block) % block
		chunk = append(chunk, slices.Repeat([]byte{byte(padding)}, padding+1)...)
		if counters == 2 {
			chunk = append(chunk, byte(padding>>8))
		}
		size = header + (len(chunk)+signature-header)/block*p.keys.BlockSize()
	}
	le.PutUint32(chunk[4:], uint32(size))
	signed, err := p.keys.Signature(chunk)
	if chunk = append(chunk, signed...); err != nil || !p.encrypt {
		return chunk, err
	}
	secret, err := p.keys.Encrypt(chunk[header:])
	return append(chunk[:header], secret...), err
}

// open undoes seal, and returns what follows the header.
func (p protection) open(chunk []byte, header int) ([]byte, error) {
	if p.keys == nil {
		return chunk[header:], nil
	}
	if p.encrypt {
		plain, err := p.keys.Decrypt(chunk[header:])
		if err != nil {
			return nil, ua.StatusBadSecurityChecksFailed
		}
		chunk = append(chunk[:header], plain...)
	}
	end := len(chunk) - p.keys.RemoteSignatureLength()
	if end < header+sequenceHeader || p.keys.VerifySignature(chunk[:end], chunk[end:]) != nil {
		return nil, ua.StatusBadSecurityChecksFailed
	}
	switch {
	case p.encrypt && p.keys.SignatureLength() > shortKey:
		end -= int(le.Uint16(chunk[end-2:])) + 2
	case p.encrypt:
		end -= int(chunk[end-1]) + 1
	}
	if end < header {
		return nil, ua.StatusBadSecurityChecksFailed
	}
	return chunk[header:end], nil
}
