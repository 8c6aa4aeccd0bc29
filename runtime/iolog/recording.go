package iolog

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/understudy-plc/understudy/tag"
)

// Read reads a whole log into memory. Messages call it name.
func Read(r io.Reader, name string, opts Options) (*tag.Recording, error) {
	log, err := NewReader(r, name, opts)
	if err != nil {
		return nil, err
	}
	rec, err := log.readAll()
	if err != nil {
		return nil, err
	}
	setPeriod(opts, rec)
	return rec, nil
}

// ReadFile reads the whole log at path into memory.
func ReadFile(path string, opts Options) (*tag.Recording, error) {
	recs, err := ReadFiles([]string{path}, opts)
	if err != nil {
		return nil, err
	}
	return recs[0], nil
}

// ReadFiles reads several logs of one machine. They must have the same tags,
// in any order, and come back with the first one's table and one period.
func ReadFiles(paths []string, opts Options) ([]*tag.Recording, error) {
	recs := make([]*tag.Recording, len(paths))
	for i, path := range paths {
		log, err := Open(path, opts)
		if err != nil {
			return nil, err
		}
		recs[i], err = log.readAll()
		if err = errors.Join(err, log.Close()); err != nil {
			return nil, err
		}
		if err := align(recs[i], recs[0]); err != nil {
			return nil, err
		}
	}
	setPeriod(opts, recs...)
	return recs, nil
}

func (r *Reader) readAll() (*tag.Recording, error) {
	rec := &tag.Recording{Name: r.name, Tags: r.Tags()}
	for {
		row, err := r.Next()
		if errors.Is(err, io.EOF) {
			return rec, nil
		}
		if err != nil {
			return nil, err
		}
		rec.Append(row)
	}
}

func setPeriod(opts Options, recs ...*tag.Recording) {
	var g grid
	for _, rec := range recs {
		g.add(rec)
	}
	for _, rec := range recs {
		rec.Period, rec.OffGrid = g.period(opts.Period)
	}
}

// align puts a recording's columns in the order of another's.
func align(rec, first *tag.Recording) error {
	if rec.Tags.Equal(first.Tags) {
		return nil
	}
	in, errIn := positions(first.Tags.Inputs, rec.Tags.Inputs)
	out, errOut := positions(first.Tags.Outputs, rec.Tags.Outputs)
	for _, err := range []error{errIn, errOut} {
		if err != nil {
			return fmt.Errorf("%s: its tags are not those of %s: %w; give logs of one machine", rec.Name, first.Name, err)
		}
	}
	old := rec.Tags.NewImage()
	for _, row := range rec.Rows {
		old.CopyFrom(row.Image)
		for i, from := range in {
			row.In[i] = old.In[from]
		}
		for i, from := range out {
			row.Out[i] = old.Out[from]
		}
	}
	rec.Tags = first.Tags
	return nil
}

// positions finds each wanted tag in a list that must hold no other.
func positions(want, have []tag.Tag) ([]int, error) {
	at := make([]int, len(want))
	for i, t := range want {
		if at[i] = tag.Match(have, t); at[i] < 0 || have[at[i]].IsBool() != t.IsBool() {
			return nil, fmt.Errorf("it lacks %q", t)
		}
	}
	for i, t := range have {
		if !slices.Contains(at, i) {
			return nil, fmt.Errorf("it also has %q", t)
		}
	}
	return at, nil
}
