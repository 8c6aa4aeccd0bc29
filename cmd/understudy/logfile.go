package main

import (
	"io"

	"github.com/understudy-plc/understudy/internal/atomicfile"
	"github.com/understudy-plc/understudy/runtime/iolog"
	"github.com/understudy-plc/understudy/runtime/scan"
	"github.com/understudy-plc/understudy/tag"
)

// withLog calls run with an observer that writes the log at path, or with none
// if path is empty. The file is put in place only if run succeeds.
func withLog(path string, tags tag.Table, run func(observers ...scan.Observer) error) error {
	if path == "" {
		return run()
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		log, err := iolog.NewWriter(w, tags)
		if err != nil {
			return err
		}
		if err := run(log); err != nil {
			return err
		}
		return log.Flush()
	})
}
