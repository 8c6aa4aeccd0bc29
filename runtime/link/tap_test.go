package link

import (
	"context"
	"testing"
	"testing/synctest"
	"time"

	"github.com/understudy-plc/understudy/runtime/tagfile"
	"github.com/understudy-plc/understudy/tag"
)

// remote is a session whose answers take a time.
type remote struct {
	session
	delay  time.Duration
	values []tag.Value
}

func (r *remote) Broken() bool { return false }

func (r *remote) Read(_ context.Context, values []tag.Value) error {
	time.Sleep(r.delay)
	copy(values, r.values)
	return nil
}

func TestAChangeWhoseCauseMayBeUnseenFollowsAGap(t *testing.T) {
	const quick, slow = time.Millisecond, 25 * time.Millisecond
	file := tagfile.FromTable("", tag.Table{
		Inputs:  []tag.Tag{{Name: "full", Address: tag.BitAt(tag.Input, 0)}, {Name: "level", Address: tag.WordAt(tag.Input, 0)}},
		Outputs: []tag.Tag{{Name: "drain", Address: tag.BitAt(tag.Output, 0)}},
	})
	for name, test := range map[string]struct {
		usual, last time.Duration
		values      []tag.Value
		gap         bool
	}{
		"late, with no cause":       {quick, slow, []tag.Value{0, 0, 1}, true},
		"late, with a moving level": {quick, slow, []tag.Value{0, 7, 1}, true},
		"late, with a cause":        {quick, slow, []tag.Value{1, 0, 1}, false},
		"late, with no change":      {quick, slow, []tag.Value{0, 0, 0}, false},
		"on time, by a timer":       {quick, quick, []tag.Value{0, 0, 1}, false},
		"on a link that is slow":    {slow, slow, []tag.Value{0, 0, 1}, false},
	} {
		synctest.Test(t, func(t *testing.T) {
			r := &remote{delay: test.usual}
			l := &Link{options: Options{Warn: func(string) {}}, file: file, table: file.Table(), entries: file.All(), session: r, found: make([]tag.Value, 3)}
			tap := l.Tap(t.Context(), Sampling{GapIfUncaused: true})
			for range 50 {
				_, _ = tap.Next()
			}
			r.delay, r.values = test.last, test.values
			if row, err := tap.Next(); err != nil || row.AfterGap != test.gap {
				t.Errorf("%s: got %+v, %v", name, row, err)
			}
		})
	}
}
