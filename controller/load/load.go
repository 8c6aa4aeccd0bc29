// Package load opens a controller from any file that Understudy reads: a
// learned model, PLCopen XML, Structured Text or an interpreted net.
//
// Each format and each kind of model adds itself from a file of its own.
package load

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/controller/model"
)

// MaxSize is the largest controller file, in bytes.
const MaxSize = 64 << 20

// Options adjust how a controller is read. The zero value is the default.
type Options struct {
	// DocumentOrder runs a ladder's rungs in the order of the XML, not by
	// their position.
	DocumentOrder bool

	// Warn, if set, is told of what is doubtful but no error.
	Warn func(message string)

	// FS, if set, is read in place of the operating system's files.
	FS fs.FS
}

// Loaded is a controller with what its file says about it.
type Loaded struct {
	controller.Controller

	// Unseen lists the situations that a learned model's logs never showed.
	Unseen []model.Situation
}

// format is one kind of controller file.
type format struct {
	name   string // for messages: "PLCopen XML (.xml)"
	claims func(path string, text []byte) bool
	read   func(path string, text []byte, opts Options) (controller.Controller, error)
}

var formats []format

// File opens the controller at path.
func File(path string, opts Options) (Loaded, error) {
	if opts.Warn == nil {
		opts.Warn = func(string) {}
	}
	text, err := opts.readFile(path)
	if err != nil {
		return Loaded{}, err
	}
	if isModel(path, text) {
		return readModel(path, text)
	}
	known := []string{"a learned model (.json)"}
	for _, f := range formats {
		if f.claims(path, text) {
			c, err := f.read(path, text, opts)
			return Loaded{Controller: c}, err
		}
		known = append(known, f.name)
	}
	slices.Sort(known)
	return Loaded{}, fmt.Errorf("%s: not a controller; give one of: %s", path, strings.Join(known, ", "))
}

func (o Options) readFile(path string) ([]byte, error) {
	var file fs.File
	var err error
	if o.FS != nil {
		file, err = o.FS.Open(path)
	} else {
		file, err = os.Open(path)
	}
	var text []byte
	if err == nil {
		text, err = io.ReadAll(io.LimitReader(file, MaxSize+1))
		err = errors.Join(err, file.Close())
	}
	if pathErr := new(fs.PathError); errors.As(err, &pathErr) {
		err = pathErr.Err
	}
	switch {
	case err != nil:
		return nil, fmt.Errorf("%s: %w", path, err)
	case len(text) > MaxSize:
		return nil, fmt.Errorf("%s: larger than the limit of %d MiB for a controller", path, MaxSize>>20)
	}
	return text, nil
}
