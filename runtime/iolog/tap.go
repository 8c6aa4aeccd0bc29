package iolog

import (
	"time"

	"github.com/understudy-plc/understudy/tag"
)

// Tap watches every scan and passes on those that a log keeps.
type Tap struct {
	emit    func(tag.Row) error
	last    tag.Row
	started bool
	pending bool // last has not been passed on
	gap     bool
}

// NewTap returns a tap that hands its rows to emit. A row's values are
// overwritten later.
func NewTap(tags tag.Table, emit func(tag.Row) error) *Tap {
	return &Tap{emit: emit, last: tag.Row{Image: tags.NewImage()}}
}

// TapInto returns a tap that appends to a recording, whose tags must be set.
func TapInto(rec *tag.Recording) *Tap {
	return NewTap(rec.Tags, func(row tag.Row) error {
		rec.Append(row)
		return nil
	})
}

// Observe takes one scan.
func (t *Tap) Observe(now time.Duration, image tag.Image) error {
	t.last.Time, t.pending = now, true
	if t.started && !t.gap && image.Equal(t.last.Image) {
		return nil
	}
	t.last.CopyFrom(image)
	return t.Mark()
}

// Mark passes on the latest scan even if nothing changed in it. Call it after
// the last scan.
func (t *Tap) Mark() error {
	if !t.pending {
		return nil
	}
	t.last.AfterGap = t.gap
	t.started, t.pending, t.gap = true, false, false
	return t.emit(t.last)
}

// Gap says that the scans after the latest one were missed.
func (t *Tap) Gap() error {
	err := t.Mark()
	t.gap = t.started
	return err
}
