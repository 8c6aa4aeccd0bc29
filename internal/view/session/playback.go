package session

import (
	"fmt"
	"path/filepath"
	"time"

	"github.com/understudy-plc/understudy/tag"
)

// Playback plays a log. The tags go to any time at once. A controller has a
// state, so it is run up to that time from the first row, a bounded number of
// scans in each frame.
type Playback struct {
	From, To time.Duration // the times of the first row and the last

	state State
	log   *tag.Recording
	rival Named

	row     int           // that holds at the next scan
	next    time.Duration // the time of that scan
	scanned time.Duration // the time of the one before
}

// NewPlayback starts a log at its first row. If there is a controller, its
// outputs are compared with the log's.
func NewPlayback(log *tag.Recording, rival Named) (*Playback, error) {
	if len(log.Rows) == 0 || log.Period <= 0 {
		return nil, fmt.Errorf("%s: there is nothing to play in a log of fewer than two rows", log.Name)
	}
	p := &Playback{From: log.Rows[0].Time, To: log.Rows[len(log.Rows)-1].Time, log: log, rival: rival}
	p.state = State{
		Title: filepath.Base(log.Name), Tags: log.Tags, Now: p.From, Trace: newTrace(log.Tags, 0), Clock: &Clock{Speed: 1},
		Rival: rival.Name,
	}
	for i, row := range log.Rows {
		if row.AfterGap && i > 0 {
			p.state.Trace.addGap(log.Rows[i-1].Time)
		}
		p.state.Trace.add(row.Time, row.Image)
	}
	if err := p.rewind(); err != nil {
		return nil, fmt.Errorf("%s: %w", log.Name, err)
	}
	p.catchUp()
	return p, nil
}

// State implements [Session].
func (p *Playback) State() *State { return &p.state }

// Advance implements [Session].
func (p *Playback) Advance(elapsed time.Duration) {
	p.Seek(p.state.Now + p.state.Clock.convert(elapsed))
	p.catchUp()
}

// Step moves on by one scan.
func (p *Playback) Step() {
	p.Seek(p.state.Now + p.log.Period)
	p.catchUp()
}

// Seek goes to a time, or to the nearest end of the log.
func (p *Playback) Seek(t time.Duration) { p.state.Now = min(max(t, p.From), p.To) }

// RunTo seeks, and returns when the controller has caught up.
func (p *Playback) RunTo(t time.Duration) {
	p.Seek(t)
	for p.catchUp(); p.Behind(); {
		p.catchUp()
	}
}

// Behind reports whether the controller has yet to reach the present.
func (p *Playback) Behind() bool {
	return p.next <= p.state.Now && p.state.Err == nil && p.state.Programs != nil
}

func (p *Playback) rewind() error {
	p.row, p.next, p.scanned = 0, p.From, p.From
	p.state.Scans, p.state.Differing = 0, 0
	if p.rival.Controller == nil {
		return nil
	}
	program, err := startProgram(p.rival.Name, p.rival.Controller, p.log.Tags)
	if err == nil {
		p.state.Programs = []*Program{program}
	}
	return err
}

func (p *Playback) catchUp() {
	if p.state.Now < p.scanned {
		p.state.Err = p.rewind()
	}
	for n := 0; n < scansPerFrame && p.Behind(); n++ {
		p.state.Err = p.scan()
	}
}

// scan runs one scan. As in a replay, there is one at each row's time and then
// one in each period, but none in a gap.
func (p *Playback) scan() error {
	now, row := p.next, p.log.Rows[p.row]
	p.scanned, p.next = now, now+p.log.Period
	if p.row+1 < len(p.log.Rows) {
		if after := p.log.Rows[p.row+1]; after.AfterGap || after.Time <= p.next {
			p.row, p.next = p.row+1, after.Time
		}
	}
	program := p.state.Programs[0]
	if err := program.scan(now, row.In); err != nil {
		return fmt.Errorf("the controller stopped at %s s: %w", tag.Seconds(now), err)
	}
	p.state.compare(now, row.Out, program.out)
	return nil
}
