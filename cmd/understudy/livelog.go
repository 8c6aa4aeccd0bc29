package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/understudy-plc/understudy/runtime/iolog"
	"github.com/understudy-plc/understudy/tag"
)

// liveLog is the --log of a command that runs in real time. With no path it
// keeps nothing.
type liveLog struct {
	path string
	file *iolog.Live
}

// check refuses a path that cannot be written, before anything is connected.
func (l *liveLog) check(inputs ...string) error {
	if l.path == "" {
		return nil
	}
	return checkOutput(l.path, inputs...)
}

// create starts the log. A recording of a real machine cannot be made again,
// so one that is in the way is renamed and not replaced.
func (l *liveLog) create(cmd *cobra.Command, tags tag.Table) (err error) {
	if l.path == "" {
		return nil
	}
	if info, err := os.Lstat(l.path); err == nil && info.Mode().IsRegular() && info.Size() > 0 {
		aside := freeName(l.path)
		if err := os.Rename(l.path, aside); err != nil {
			return err
		}
		warner(cmd)(fmt.Sprintf("the earlier %s is now %s", l.path, aside))
	}
	l.file, err = iolog.CreateLive(l.path, tags)
	return err
}

// freeName returns tank.1.csv for tank.csv, or the next number that is free.
func freeName(path string) string {
	extension := filepath.Ext(path)
	for n := 1; ; n++ {
		name := fmt.Sprintf("%s.%d%s", strings.TrimSuffix(path, extension), n, extension)
		if _, err := os.Lstat(name); err != nil {
			return name
		}
	}
}

func (l *liveLog) add(row tag.Row) error {
	if l.file == nil {
		return nil
	}
	return l.file.Add(row)
}

func (l *liveLog) close() error {
	if l.file == nil {
		return nil
	}
	return l.file.Close()
}
