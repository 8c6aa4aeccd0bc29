package console

import (
	"context"
	"errors"
	"time"

	"github.com/understudy-plc/understudy/runtime/scan"
	"github.com/understudy-plc/understudy/scenarios"
	"github.com/understudy-plc/understudy/tag"
)

// ErrQuit ends a run that the user has seen enough of.
var ErrQuit = errors.New("the view was closed")

// A Screen is a terminal to draw on.
type Screen interface {
	Size() (columns, rows int)
	Show(lines []string) error
	Keys() <-chan byte // nil if there is no keyboard
}

const (
	framePeriod      = 100 * time.Millisecond
	slowest, fastest = 1.0 / 8, 1024
	ctrlC            = 3
)

type live struct {
	ctx    context.Context
	screen Screen
	page   page

	// The run was at simulated time since when the clock read anchor.
	anchor time.Time
	since  time.Duration

	nextFrame time.Time
	stepped   bool // a single scan was asked for
}

// Live returns an observer that draws a run of some duration on a screen, and
// holds it to the wall clock at the speed that the keys choose. It ends the run
// with [ErrQuit] on q, and with [context.Canceled] on Ctrl-C or when the
// terminal hangs up.
func Live(ctx context.Context, screen Screen, rig *scenarios.Rig, duration time.Duration, colour bool) scan.Observer {
	return &live{ctx: ctx, screen: screen, anchor: time.Now(), page: page{
		rig: rig, duration: duration, history: newHistory(len(rig.Tags().All())),
		speed: 1, keyboard: screen.Keys() != nil, colour: colour,
	}}
}

// Observe returns when the next scan is due.
func (l *live) Observe(now time.Duration, image tag.Image) error {
	l.page.history.add(now, image)
	next := now + l.page.rig.Scenario().Scan
	for l.stepped = false; !l.stepped; {
		if l.page.paused || !time.Now().Before(l.nextFrame) {
			if err := l.screen.Show(l.page.lines(l.screen.Size())); err != nil {
				return errors.Join(context.Canceled, err)
			}
			l.nextFrame = time.Now().Add(framePeriod)
		}
		wait := time.Until(l.nextFrame)
		due := time.Until(l.anchor.Add(time.Duration(float64(next-l.since) / l.page.speed)))
		if !l.page.paused {
			if due < -time.Second { // after a stall, go on from here and do not race to catch up
				l.anchor, l.since = time.Now(), next
			}
			if due <= 0 && len(l.screen.Keys()) == 0 {
				return l.ctx.Err()
			}
			wait = min(wait, due)
		}
		select {
		case <-l.ctx.Done():
			return l.ctx.Err()
		case key := <-l.screen.Keys():
			if err := l.press(key, now); err != nil {
				return err
			}
		case <-time.After(wait):
		}
	}
	return nil
}

func (l *live) press(key byte, now time.Duration) error {
	switch p := &l.page; key {
	case 'q', 'Q':
		return ErrQuit
	case ctrlC:
		return context.Canceled
	case ' ':
		p.paused = !p.paused
	case 's', 'S':
		p.paused, l.stepped = true, true
	case '+', '=':
		p.speed = min(p.speed*2, fastest)
	case '-':
		p.speed = max(p.speed/2, slowest)
	default:
		return nil
	}
	l.anchor, l.since = time.Now(), now
	return nil
}
