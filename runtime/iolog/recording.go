package iolog

import (
	"errors"
	"fmt"
	"io"
	"os"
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
	_, rec, err := readFile(path, opts)
	if err != nil {
		return nil, err
	}
	setPeriod(opts, rec)
	return rec, nil
}

// readFile returns a recording, and the closed reader that it came from.
func readFile(path string, opts Options) (*Reader, *tag.Recording, error) {
	for knownForeign := false; ; knownForeign = true {
		log, err := open(path, opts, knownForeign)
		if err != nil {
			return nil, nil, err
		}
		rec, err := log.readAll()
		err = errors.Join(err, log.Close())
		if info, statErr := os.Stat(path); !errors.Is(err, errShape) || statErr != nil || !info.Mode().IsRegular() {
			return log, rec, err
		}
	}
}

// ReadFiles reads several logs of one machine. They must have the same tags,
// in any order, and come back with the first one's table and one period. A file
// of scenarios that each start at power-up gives a recording for each.
func ReadFiles(paths []string, opts Options) ([]*tag.Recording, error) {
	var recs []*tag.Recording
	for _, path := range paths {
		log, rec, err := readFile(path, opts)
		if err == nil && recs != nil {
			err = align(rec, recs[0])
		}
		switch {
		case err != nil:
			return nil, err
		case log.foreign.Restarts:
			recs = append(recs, runs(rec)...)
		default:
			recs = append(recs, rec)
		}
	}
	setPeriod(opts, recs...)
	return recs, nil
}

// runs cuts a recording at its gaps into runs that each start at time 0.
func runs(rec *tag.Recording) []*tag.Recording {
	parts := rec.Segments()
	for n, part := range parts {
		part.Name, part.Rows[0].AfterGap = fmt.Sprintf("%s (scenario %d)", rec.Name, n+1), false
		for i := range slices.Backward(part.Rows) {
			part.Rows[i].Time -= part.Rows[0].Time
		}
	}
	return parts
}

func (r *Reader) readAll() (*tag.Recording, error) {
	if r.foreign.Recording != nil {
		return r.foreign.Recording, nil
	}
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
