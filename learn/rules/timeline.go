package rules

import (
	"fmt"
	"math"
	"slices"
	"sort"
	"sync"
	"time"

	"github.com/understudy-plc/understudy/learn/rules/internal/wave"
	"github.com/understudy-plc/understudy/tag"
)

type tick = wave.Tick

const (
	// maxTicks leaves room in a tick for a preset to be added to a time.
	maxTicks = math.MaxInt32 / 2

	// deadTicks lie between two runs.
	deadTicks = 2
)

// timeline lays the logs end to end on one axis of scans.
type timeline struct {
	table   tag.Table
	tags    []tag.Tag // inputs, then outputs; everything else uses this index
	period  time.Duration
	offGrid bool
	runs    []run
	rows    int
	all     wave.Wave
	prompts wave.Wave   // as a list: the scans in which an input changes, or a run starts
	waves   []wave.Wave // by tag; nil for an integer
	analogs []*analog   // by tag; nil for all but an integer input

	cachedHeads func() []*timeline
}

// run is a stretch of a log without a gap.
type run struct {
	*tag.Recording
	ticks []tick // of each row

	// powerUp says that the first row is taken for the PLC's first scan.
	// Otherwise nothing is asked of the rules in that scan.
	powerUp bool

	faultless bool // see [Options]
}

// runsOf cuts logs at their gaps. Only a log that starts at time 0 on a scan
// grid is believed to start at power-up: a tap on a real PLC seldom does.
func runsOf(logs []*tag.Recording, opts Options) []run {
	var runs []run
	for _, log := range logs {
		for i, part := range log.Segments() {
			powerUp := !opts.MidCycle && i == 0 && !log.OffGrid && part.Rows[0].Time == 0
			runs = append(runs, run{Recording: part, powerUp: powerUp, faultless: opts.Faultless})
		}
	}
	return runs
}

// firstRows returns the runs as far as row n of them all.
func firstRows(runs []run, n int) []run {
	var head []run
	for _, r := range runs {
		if n > 0 {
			part := r
			part.Recording = r.Slice(0, min(n, len(r.Rows)))
			head = append(head, part)
		}
		n -= len(r.Rows)
	}
	return head
}

func newTimeline(runs []run) (*timeline, error) {
	tl := &timeline{table: runs[0].Tags, tags: runs[0].Tags.All(), period: runs[0].Period}
	tl.cachedHeads = sync.OnceValue(tl.heads)
	next := int64(0)
	for _, r := range runs {
		start := next
		r.ticks = make([]tick, len(r.Rows))
		for i, row := range r.Rows {
			// Off the grid two rows may round to one scan, and must not merge.
			at := max(next, start+int64((row.Time-r.Rows[0].Time).Round(tl.period)/tl.period))
			if at >= maxTicks {
				return nil, fmt.Errorf("%s: the logs span more than the limit of %d scans of %v; learn from a part, or give a longer scan period", r.Name, maxTicks, tl.period)
			}
			r.ticks[i], next = tick(at), at+1
			if i == 0 || !slices.Equal(row.In, r.Rows[i-1].In) {
				tl.prompts = append(tl.prompts, tick(at))
			}
		}
		tl.all = append(tl.all, tick(start), tick(next))
		tl.runs, tl.rows, tl.offGrid = append(tl.runs, r), tl.rows+len(r.Rows), tl.offGrid || r.OffGrid
		next += deadTicks
	}
	tl.waves, tl.analogs = make([]wave.Wave, len(tl.tags)), make([]*analog, len(tl.tags))
	for i, t := range tl.tags {
		if t.IsBool() {
			tl.waves[i] = tl.where(func(m tag.Image) bool { return m.At(i) != 0 })
		} else if !tl.isOutput(i) {
			tl.analogs[i] = newAnalog(tl, i)
		}
	}
	return tl, nil
}

// where returns the scans whose image passes a test.
func (tl *timeline) where(holds func(tag.Image) bool) wave.Wave {
	var w wave.Wave
	for _, r := range tl.runs {
		for i := range r.Rows {
			if holds(r.Rows[i].Image) {
				w = w.Add(r.ticks[i], r.until(i))
			}
		}
	}
	return w
}

// until returns the scan in which row i no longer holds.
func (r run) until(i int) tick {
	if i+1 < len(r.ticks) {
		return r.ticks[i+1]
	}
	return r.ticks[i] + 1
}

func (tl *timeline) faultless() bool { return tl.runs[0].faultless }

func (tl *timeline) isOutput(i int) bool { return i >= len(tl.table.Inputs) }

// outputs returns the Boolean outputs.
func (tl *timeline) outputs() []int {
	var outputs []int
	for i, t := range tl.tags {
		if tl.isOutput(i) && t.IsBool() {
			outputs = append(outputs, i)
		}
	}
	return outputs
}

func (tl *timeline) not(w wave.Wave) wave.Wave { return wave.Xor(w, tl.all) }

// end returns the scan after the last.
func (tl *timeline) end() tick { return tl.all[len(tl.all)-1] }

// runAt returns the run that scan t lies in.
func (tl *timeline) runAt(t tick) run { return tl.runs[(tl.all.Changes(t)-1)/2] }

// rowAt returns the row that holds in scan t, and the time of that scan as the
// row's log has it.
func (tl *timeline) rowAt(t tick) (tag.Row, time.Duration) {
	r := tl.runAt(t)
	i := sort.Search(len(r.ticks), func(i int) bool { return r.ticks[i] > t }) - 1
	return r.Rows[i], r.Rows[i].Time + time.Duration(t-r.ticks[i])*tl.period
}

// valueAt returns the value of a tag in scan t.
func (tl *timeline) valueAt(i int, t tick) tag.Value {
	if tl.tags[i].IsBool() {
		return tag.Bool(tl.waves[i].At(t))
	}
	row, _ := tl.rowAt(t)
	return row.At(i)
}

// judged returns the scans in which the rules must be right: all but the first
// of a run that starts in mid-cycle.
func (tl *timeline) judged() wave.Wave {
	var w wave.Wave
	for i, r := range tl.runs {
		w = w.Add(tl.all[2*i]+tick(tag.Bool(!r.powerUp)), tl.all[2*i+1])
	}
	return w
}

// slack is how many scans a change may lag behind its cause in a log that is
// not exact. Stamps on no grid come from a logger that polls, and lag more.
func (tl *timeline) slack() tick {
	const scans, jitter, polling = 8, 80 * time.Millisecond, 250 * time.Millisecond
	if tl.offGrid || tl.period <= time.Millisecond {
		return max(scans, tick(polling/tl.period))
	}
	return max(scans, tick(jitter/tl.period))
}
