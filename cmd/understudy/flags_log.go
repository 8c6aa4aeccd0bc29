package main

import (
	"time"

	"github.com/spf13/cobra"

	"github.com/understudy-plc/understudy/runtime/iolog"
	"github.com/understudy-plc/understudy/tag"
)

// logFlags are the flags of every command that takes a LOG.
type logFlags struct {
	scan time.Duration
}

func (f *logFlags) add(cmd *cobra.Command) {
	addDuration(cmd.Flags(), &f.scan, "scan", "the log's scan period, if it should not be inferred")
}

func (f *logFlags) options(cmd *cobra.Command) iolog.Options {
	return iolog.Options{Period: f.scan, Warn: warner(cmd)}
}

// open streams one log.
func (f *logFlags) open(cmd *cobra.Command, path string) (*iolog.Reader, error) {
	return iolog.Open(path, f.options(cmd))
}

// read loads several logs of one machine.
func (f *logFlags) read(cmd *cobra.Command, paths []string) ([]*tag.Recording, error) {
	return iolog.ReadFiles(paths, f.options(cmd))
}
