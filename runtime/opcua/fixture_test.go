package opcua_test

import (
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/understudy-plc/understudy/internal/linktest"
	"github.com/understudy-plc/understudy/runtime/opcua"
	"github.com/understudy-plc/understudy/runtime/rack"
	"github.com/understudy-plc/understudy/tag"
)

var published = time.Date(2020, 2, 3, 4, 5, 6, 0, time.UTC)

// machine returns a rack with start = 1, count = -7, some spare inputs, the
// outputs motor and speed, and level = 42.5.
func machine(t *testing.T, spares int) *rack.Rack {
	tags := linktest.Table(t, "start AT %IX0.0", "count AT %IW0", "motor AT %QX0.0", "speed AT %QW0")
	for i := range spares {
		tags.Inputs = append(tags.Inputs, tag.Tag{Name: fmt.Sprint("spare", i), Address: tag.BitAt(tag.Input, 1+i)})
	}
	r := rack.New(rack.Layout{Name: "machine", Tags: tags, Gauges: []rack.Gauge{{Name: "level", Unit: "gal"}}, Writable: tag.Output})
	image := tags.NewImage()
	image.In[0], image.In[1] = 1, -7
	r.Publish(published, image, []float64{42.5})
	return r
}

var (
	serverIdentity = sync.OnceValue(newIdentity)
	clientIdentity = sync.OnceValue(newIdentity)
)

func newIdentity() *opcua.Identity {
	identity, err := opcua.NewIdentity()
	if err != nil {
		panic(err)
	}
	return identity
}

// serve starts a server that offers encryption, and with a user demands it.
func serve(t *testing.T, r *rack.Rack, user string) string {
	t.Helper()
	s, err := opcua.Listen(linktest.AnyPort, r, opcua.ServerOptions{Identity: serverIdentity(), User: user, Password: "sesame"})
	must(t, err)
	t.Cleanup(func() { must(t, s.Close()) })
	return s.URL()
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got %v, want an error with %q", err, text)
	}
}
