package wire

import (
	"bytes"
	"errors"
	"net"
	"slices"
	"testing"
	"time"

	"github.com/gopcua/opcua/ua"
	"github.com/gopcua/opcua/uacp"
	"github.com/gopcua/opcua/uapolicy"
)

func writeRequest(values ...any) *ua.WriteRequest {
	request := &ua.WriteRequest{RequestHeader: &ua.RequestHeader{AuthenticationToken: ua.NewTwoByteNodeID(0), Timestamp: time.Unix(1e9, 0), RequestHandle: 7}}
	for _, v := range values {
		request.NodesToWrite = append(request.NodesToWrite, &ua.WriteValue{
			NodeID: ua.NewStringNodeID(1, "x"), AttributeID: ua.AttributeIDValue,
			Value: &ua.DataValue{EncodingMask: ua.DataValueValue | ua.DataValueSourceTimestamp, Value: ua.MustVariant(v), SourceTimestamp: time.Unix(2e9, 0)},
		})
	}
	if len(values) > 0 {
		request.NodesToWrite[0].Value.EncodingMask = ua.DataValueValue
	}
	return request
}

var sample = writeRequest(true, [][]int32{{1, 2}, {3, 4}}, ua.NewExtensionObject(&ua.Range{High: 1}), []*ua.Variant{ua.MustVariant("a")}, []string{"a", "b"}, int16(-3))

func TestCodecAgreesWithGopcua(t *testing.T) {
	ours, err := encodeMessage(nil, sample)
	theirs, _ := ua.Encode(sample)
	if err != nil || !bytes.HasSuffix(ours, theirs) {
		t.Fatalf("%v\n%x\n%x", err, ours, theirs)
	}
	message, err := decodeMessage(ours, nil)
	if err != nil {
		t.Fatal(err)
	}
	// What follows the values that are passed over is still read rightly.
	writes := message.(*ua.WriteRequest).NodesToWrite
	if list, _ := writes[4].Value.Value.Value().([]string); !slices.Equal(list, []string{"a", "b"}) || writes[5].Value.Value.Int() != -3 {
		t.Errorf("got %v and %v", list, writes[5].Value.Value.Value())
	}
	for n := range ours {
		if _, err := decodeMessage(ours[:n], newMemo()); err == nil {
			t.Errorf("a message cut to %d bytes passed", n)
		}
	}
}

func TestDecoderTrustsNoLengthOrDepth(t *testing.T) {
	empty, _ := encodeMessage(nil, writeRequest())
	long := le.AppendUint32(empty[:len(empty)-4], 1<<31-1)
	if _, err := decodeMessage(long, nil); !errors.Is(err, ua.StatusBadDecodingError) {
		t.Errorf("two billion writes in no bytes: %v", err)
	}
	d := decoder{b: bytes.Repeat([]byte{byte(ua.TypeIDVariant)}, 1000)}
	if d.get(new(ua.Variant)); !errors.Is(d.err, ua.StatusBadEncodingLimitsExceeded) {
		t.Errorf("a thousand variants within each other: %v", d.err)
	}
}

func TestAChangedChunkIsRefused(t *testing.T) {
	a, b := Nonce(), Nonce()
	sender, _ := uapolicy.Symmetric(Policy, a, b)
	receiver, _ := uapolicy.Symmetric(Policy, b, a)
	const header = 16
	for _, encrypt := range []bool{false, true} {
		for size := header + sequenceHeader; size < 60; size++ {
			plain := bytes.Repeat([]byte{9}, size)
			sealed, _ := protection{sender, encrypt}.seal(slices.Clone(plain), header)
			if body, err := (protection{receiver, encrypt}).open(slices.Clone(sealed), header); err != nil || !bytes.Equal(body, plain[header:]) {
				t.Fatalf("%d bytes came back as %x, %v", size, body, err)
			}
			for i := range sealed {
				changed := slices.Clone(sealed)
				changed[i] ^= 1
				if _, err := (protection{receiver, encrypt}).open(changed, header); err == nil {
					t.Fatalf("a change of byte %d of %d passed", i, len(sealed))
				}
			}
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, message := range []any{sample, writeRequest(false, true), &ua.ActivateSessionRequest{UserIdentityToken: ua.NewExtensionObject(&ua.UserNameIdentityToken{})}, &ua.BrowseResponse{}} {
		b, _ := encodeMessage(nil, message)
		f.Add(b)
	}
	f.Fuzz(func(t *testing.T, b []byte) {
		// What was decoded before must make no difference.
		used := newMemo()
		before, _ := encodeMessage(nil, sample)
		_, _ = decodeMessage(before, used)
		fresh, err := decodeMessage(b, nil)
		if again, _ := decodeMessage(b, used); err == nil {
			x, _ := encodeMessage(nil, fresh)
			if y, _ := encodeMessage(nil, again); !bytes.Equal(x, y) {
				t.Fatalf("%x\n%x", x, y)
			}
		}
	})
}

// tape is a connection that plays some bytes and keeps what is written.
type tape struct {
	net.Conn
	in, out bytes.Buffer
}

func (c *tape) Read(b []byte) (int, error)     { return c.in.Read(b) }
func (c *tape) Write(b []byte) (int, error)    { return c.out.Write(b) }
func (*tape) SetDeadline(time.Time) error      { return nil }
func (*tape) SetReadDeadline(time.Time) error  { return nil }
func (*tape) SetWriteDeadline(time.Time) error { return nil }

func FuzzServer(f *testing.F) {
	var seed tape
	c := newChannel(&seed, Identity{})
	_ = c.agree(minChunk, 0, 0)
	_ = c.writeFrame(kindHello, &uacp.Hello{ReceiveBufSize: minChunk, SendBufSize: minChunk})
	_ = c.send(kindOpen, 1, &ua.OpenSecureChannelRequest{SecurityMode: ua.MessageSecurityModeNone})
	_ = c.send(kindMessage, 2, sample)
	f.Add(seed.out.Bytes())
	f.Fuzz(func(t *testing.T, b []byte) {
		var conn tape
		conn.in.Write(b)
		s, err := Accept(&conn, Identity{})
		for err == nil {
			var call Request
			if call, err = s.Next(); err == nil && call.Header() == nil {
				t.Fatal("a call with no header")
			}
		}
	})
}
