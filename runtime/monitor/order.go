package monitor

import (
	"slices"
	"time"
)

const (
	// DefaultReorder is how long a record is held, in case an earlier one follows.
	DefaultReorder = 2 * time.Second

	// maxLateness is how far behind the reordering a record may come and
	// still be used. Further back, either its stamp or the clock is wrong.
	maxLateness = time.Minute

	// maxHeld bounds the records that are held, whatever their stamps, and
	// maxOvertaken the places that one is moved by.
	maxHeld      = 1 << 18
	maxOvertaken = 1 << 12

	// A logger may begin by listing every signal's value. It is taken to be
	// doing so for as long as it keeps to this pace.
	listingGrace = 80 * time.Millisecond
	listingPace  = time.Millisecond
)

// sequencer puts a log's records into the order of their stamps. It opens
// each unbroken stretch of them with a restart.
type sequencer struct {
	window time.Duration
	counts *Counts

	held     []record      // sorted by time
	ready    []record      // what the last call returned
	released time.Duration // the stamp of the last record to leave
	previous time.Duration // and of the last to come
	started  bool          // one has left
	doubted  *record       // far in the past, until the next record tells why

	listed map[int32]bool // the signals of the opening list, while it lasts
	opened time.Duration
}

// sort takes a batch, and returns the records that nothing should precede any more.
// The result is good until the next call.
func (s *sequencer) sort(b *batch) []record {
	s.ready = s.ready[:0]
	for _, r := range b.records {
		n := len(s.held)
		if n > 0 && r.time >= s.held[n-1].time && r.kind != restart && s.doubted == nil {
			s.held = append(s.held, r)
		} else {
			s.place(r)
		}
		s.previous = r.time
	}
	// The newest stamp may be a stray one, so the one before it decides.
	if n := len(s.held); b.sorted {
		s.release(never)
	} else if n >= 2 {
		s.release(s.held[n-2].time - s.window)
	}
	return s.ready
}

// flush returns all that is held.
func (s *sequencer) flush() []record {
	s.ready = s.ready[:0]
	s.release(never)
	return s.ready
}

// finish returns all that is held at the end of a log.
func (s *sequencer) finish() []record {
	if s.doubted != nil {
		s.counts.Stray++
	}
	return s.flush()
}

// place deals with a record that does not simply follow the one before.
func (s *sequencer) place(r record) {
	if r.kind == restart {
		s.restart()
		return
	}
	if doubted := s.doubted; doubted != nil {
		s.doubted = nil
		if s.farBehind(r, 1) {
			s.counts.Gaps++
			s.restart()
			s.held = append(s.held, *doubted)
		} else {
			s.counts.Stray++
		}
	}
	if s.farBehind(r, 1) {
		if s.farBehind(r, 2) || !s.started && len(s.held) == 1 {
			s.doubted = new(r)
			return
		}
		// Its neighbours agree with each other, so the last stamp was wrong.
		s.counts.Stray++
		s.held = s.held[:len(s.held)-1]
	}
	at := len(s.held)
	for at > max(0, len(s.held)-maxOvertaken) && s.held[at-1].time > r.time {
		at--
	}
	r.moved = at < len(s.held) || s.started && r.time < s.released
	if r.moved && r.time < s.previous {
		s.counts.OutOfOrder++
	}
	s.held = slices.Insert(s.held, at, r)
}

// farBehind reports whether r lies far before the nth newest record.
func (s *sequencer) farBehind(r record, nth int) bool {
	if i := len(s.held) - nth; i >= 0 {
		return r.time < s.held[i].time-s.window-maxLateness
	}
	return s.started && r.time < s.released-s.window-maxLateness
}

func (s *sequencer) restart() {
	s.release(never)
	s.started, s.listed = false, nil
}

// release lets the records go that are no later than a time.
func (s *sequencer) release(until time.Duration) {
	n := 0
	for ; n < len(s.held) && (s.held[n].time <= until || len(s.held)-n > maxHeld); n++ {
		r := s.held[n]
		if !s.started {
			s.started, s.released, s.opened = true, r.time, r.time
			s.ready = append(s.ready, record{time: r.time, kind: restart})
			if len(s.held) > 1 && s.held[1].time <= r.time+listingGrace {
				s.listed = make(map[int32]bool)
			}
		}
		if s.listed != nil {
			s.noteListed(&r)
		}
		r.time = max(r.time, s.released)
		s.released = r.time
		s.ready = append(s.ready, r)
	}
	s.held = append(s.held[:0], s.held[n:]...)
}

// noteListed marks a record as part of the opening list, or ends that list.
func (s *sequencer) noteListed(r *record) {
	switch {
	case r.kind == level || r.kind == change && s.listed[r.signal],
		r.time > s.opened+listingGrace+time.Duration(len(s.listed))*listingPace:
		s.listed = nil
	case r.kind == change:
		r.kind, s.listed[r.signal] = level, true
	}
}

// never is later than any stamp, with room to add to it.
const never = time.Duration(7e18)
