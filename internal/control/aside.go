package control

import (
	"slices"
	"sync"

	"github.com/understudy-plc/understudy/tag"
)

// backlog is how many rows may wait for a slow observer.
const backlog = 1024

// Aside runs an observer in a goroutine, so that a disk that has stalled cannot
// stop the scans with the outputs on. Rows that it cannot keep up with become a
// gap. finish waits until it has had the last.
func Aside(slow func(tag.Row)) (observe func(tag.Row), finish func()) {
	queue, dropped := make(chan tag.Row, backlog), false
	var running sync.WaitGroup
	running.Go(func() {
		for row := range queue {
			slow(row)
		}
	})
	observe = func(row tag.Row) {
		row.In, row.Out, row.AfterGap = slices.Clone(row.In), slices.Clone(row.Out), row.AfterGap || dropped
		select {
		case queue <- row:
			dropped = false
		default:
			dropped = true
		}
	}
	return observe, func() {
		close(queue)
		running.Wait()
	}
}
