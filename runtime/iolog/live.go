package iolog

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"sync"
	"time"

	"github.com/understudy-plc/understudy/tag"
)

// liveInterval is how often a live log goes to the disk.
const liveInterval = 900 * time.Millisecond

// Live is a log that grows in place for as long as a machine is watched. After
// a kill, a power cut or a full disk it is readable up to its last second.
type Live struct {
	file    *wholeLines
	stop    chan struct{}
	flusher sync.WaitGroup

	mu  sync.Mutex
	log *Writer
	err error
}

// CreateLive starts a log at path, in place of any file there.
func CreateLive(path string, tags tag.Table) (*Live, error) {
	if err := tags.Check(); err != nil {
		return nil, err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o666)
	if err != nil {
		return nil, err
	}
	info, err := file.Stat()
	l := &Live{file: &wholeLines{file: file, seekable: err == nil && info.Mode().IsRegular()}, stop: make(chan struct{})}
	if l.log, err = NewWriter(l.file, tags); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	l.flusher.Go(l.keepFlushing)
	return l, nil
}

// Add takes each sample or scan, changed or not.
func (l *Live) Add(row tag.Row) error {
	return l.do(func() error {
		if row.AfterGap {
			if err := l.log.Gap(); err != nil {
				return err
			}
		}
		first := !l.log.started
		if err := l.log.Observe(row.Time, row.Image); err != nil || !first {
			return err
		}
		return l.log.Flush() // a log with no row cannot be read
	})
}

// do keeps the first error, and does nothing after it.
func (l *Live) do(work func() error) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.err == nil {
		l.err = work()
	}
	return l.err
}

func (l *Live) keepFlushing() {
	for ticks := time.Tick(liveInterval); ; {
		select {
		case <-l.stop:
			return
		case <-ticks:
			// Add reports a failure to write. Sync is slow, so Add does not wait
			// for it, and it fails on a pipe.
			_ = l.do(l.flush)
			_ = l.file.file.Sync()
		}
	}
}

// flush ends the file with the latest sample, so that it tells how long nothing
// has changed. Where it can, the next write replaces that row.
func (l *Live) flush() error {
	if err := l.log.out.Flush(); err != nil || !l.log.pending {
		return err
	}
	latest := l.log.last
	latest.AfterGap = false
	if !l.file.seekable {
		return l.log.Flush()
	}
	if err := cmp.Or(l.log.WriteRow(latest), l.log.out.Flush()); err != nil {
		return err
	}
	l.file.draft = int64(len(l.log.line))
	return nil
}

// Close writes the last row, and closes the file.
func (l *Live) Close() error {
	close(l.stop)
	l.flusher.Wait()
	return cmp.Or(l.do(l.log.Flush), l.file.file.Close())
}

// wholeLines takes back the torn line that a failed write leaves.
type wholeLines struct {
	file        *os.File
	seekable    bool
	size, whole int64
	draft       int64 // bytes at the end that the next write replaces
}

func (w *wholeLines) Write(b []byte) (int, error) {
	if err := w.dropDraft(int64(len(b))); err != nil {
		return 0, err
	}
	n, err := w.file.Write(b)
	if end := bytes.LastIndexByte(b[:n], '\n'); end >= 0 {
		w.whole = w.size + int64(end) + 1
	}
	w.size += int64(n)
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		_ = w.file.Truncate(w.whole)
		err = fmt.Errorf("%s: %w; the log is whole up to there", failure.Path, failure.Err)
	}
	return n, err
}

// dropDraft leaves the draft in the file until it is written over, if that many
// bytes will cover it.
func (w *wholeLines) dropDraft(cover int64) error {
	if w.draft == 0 {
		return nil
	}
	covered := cover >= w.draft
	w.size, w.whole, w.draft = w.size-w.draft, w.size-w.draft, 0
	if _, err := w.file.Seek(w.size, io.SeekStart); err != nil || covered {
		return err
	}
	return w.file.Truncate(w.size)
}
