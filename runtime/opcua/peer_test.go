package opcua_test

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/understudy-plc/understudy/internal/linktest"
	"github.com/understudy-plc/understudy/internal/testenv"
	"github.com/understudy-plc/understudy/runtime/link"
	"github.com/understudy-plc/understudy/runtime/opcua"
	"github.com/understudy-plc/understudy/runtime/tagfile"
	"github.com/understudy-plc/understudy/tag"
)

// node returns the command that runs one of the node-opcua scripts.
func node(t *testing.T, script string, args ...string) *exec.Cmd {
	t.Helper()
	const peer = "testdata/peer"
	if _, err := os.Stat(filepath.Join(peer, "node_modules", "node-opcua")); err != nil {
		testenv.Missing(t, "needs node-opcua; run \"npm ci\" in runtime/opcua/%s", peer)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 3*linktest.Patience)
	t.Cleanup(cancel)
	return exec.CommandContext(ctx, testenv.Tool(t, "node"), append([]string{filepath.Join(peer, script)}, args...)...)
}

func TestNodeClientUsesOurServer(t *testing.T) {
	t.Parallel()
	r := machine(t, 3000)
	out, err := node(t, "client.cjs", serve(t, r, ""), serve(t, r, "ada"), t.TempDir()).CombinedOutput()
	if err != nil || !strings.Contains(string(out), "all checks passed") {
		t.Fatalf("%v\n%s", err, out)
	}
	if got := linktest.Values(r)[3002:3004]; !slices.Equal(got, []tag.Value{0, -1234}) {
		t.Errorf("the outputs are %v", got)
	}
}

func TestOurClientUsesNodeServer(t *testing.T) {
	t.Parallel()
	ready := linktest.StartPeer(t, node(t, "server.cjs", t.TempDir()))
	url := ready[0]
	trust, err := opcua.LoadTrust(ready[1])
	must(t, err)
	secure := opcua.ClientOptions{Trust: trust, Identity: clientIdentity(), User: "ada", Password: "sesame"}
	tags, err := tagfile.Parse("tags.yaml", []byte(`
inputs:
  - button
  - {name: ready, node: "nsu=urn:peer;i=1003", bit: 15}
  - {name: Machine.Status, type: uint}
  - {name: Temperature, type: real, scale: 10}
outputs: [Lamp]`))
	must(t, err)

	t.Run("browse", func(t *testing.T) {
		listing, err := link.Browse(t.Context(), url, 0, link.Options{})
		must(t, err)
		var got strings.Builder
		must(t, listing.Write(&got))
		want := `inputs:
  - {name: Button, node: 'nsu=urn:peer;i=1001'}
  - {name: Status, type: uint, node: 'nsu=urn:peer;i=1003'}
outputs:
  - {name: Lamp, node: 'nsu=urn:peer;i=1002'}
  - {name: Spoil, node: 'nsu=urn:peer;i=1004'}
others:
  - {name: Temperature, type: real, node: 'nsu=urn:peer;i=1005', scale: 100}
`
		if diff := cmp.Diff(want, got.String()); diff != "" || listing.Guessed != 4 {
			t.Errorf("%d guessed\n%s", listing.Guessed, diff)
		}
	})
	for name, security := range map[string]opcua.ClientOptions{"plain": {}, "encrypted": secure} {
		t.Run("record "+name, func(t *testing.T) {
			l, err := link.Open(t.Context(), url, link.Options{Tags: tags, Security: security, Timeout: linktest.Patience})
			must(t, err)
			defer func() { must(t, l.Close()) }()
			tap, seen := l.Tap(t.Context(), link.Sampling{Duration: linktest.Patience}), map[tag.Value]bool{}
			for len(seen) < 2 {
				row, err := tap.Next()
				must(t, err)
				if !slices.Equal(row.In[1:], []tag.Value{1, 0x8004, 214}) {
					t.Fatalf("the inputs are %v", row.In)
				}
				// This server takes four nodes at a time, so the two can differ.
				if row.In[0] == row.Out[0] {
					seen[row.In[0]] = true
				}
			}
		})
	}
	t.Run("renew keys", func(t *testing.T) {
		l, err := link.Open(t.Context(), url, link.Options{Tags: tags, Security: secure.WithKeyLifetime(4 * time.Second), Timeout: linktest.Patience})
		must(t, err)
		defer func() { must(t, l.Close()) }()
		for end := time.Now().Add(3500 * time.Millisecond); time.Now().Before(end); time.Sleep(100 * time.Millisecond) {
			must(t, l.Read(t.Context(), l.Tags().NewImage()))
		}
	})
	t.Run("wrong password", func(t *testing.T) {
		guess := secure
		guess.Password = "guess"
		_, err := opcua.Dial(t.Context(), url, guess)
		wantError(t, err, "refuses the login")
	})
	t.Run("bad quality", func(t *testing.T) {
		tags := &tagfile.File{Inputs: tags.Inputs, Outputs: []tagfile.Entry{{Name: "Spoil"}}}
		l, err := link.Open(t.Context(), url, link.Options{Tags: tags, Drive: tag.Output, Timeout: linktest.Patience})
		must(t, err)
		defer func() { must(t, l.Close()) }()
		image := l.Tags().NewImage()
		must(t, l.Write(t.Context(), []tag.Value{1}))
		wantError(t, l.Read(t.Context(), image), `"ready" is of bad quality: UncertainLastUsableValue`)
		if !l.Connected() {
			t.Error("bad quality ended the session, in which the safe values must be written")
		}
		must(t, l.Write(t.Context(), []tag.Value{0}))
		must(t, l.Read(t.Context(), image))
	})
}
