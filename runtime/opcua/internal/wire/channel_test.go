package wire

import (
	"testing"

	"github.com/gopcua/opcua/ua"
)

func TestAMessageMayCrossASecondRenewal(t *testing.T) {
	c := &Channel{mode: ua.MessageSecurityModeNone}
	for id := uint32(1); id <= 3; id++ {
		c.install(token{id: id}, id == 1)
	}
	for _, use := range []struct {
		id    uint32
		taken bool
	}{{1, false}, {2, true}, {3, true}, {2, false}} {
		if _, err := c.tokenFor(0, use.id); (err == nil) != use.taken {
			t.Errorf("token %d: %v", use.id, err)
		}
	}
}
