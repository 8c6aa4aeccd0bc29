// Package model reads and writes the file that holds a learned controller.
//
// The file is indented JSON: an envelope that is the same for every learner,
// around a body whose shape the envelope's kind names.
package model

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/understudy-plc/understudy/controller"
	"github.com/understudy-plc/understudy/tag"
)

// Format is the version of the file that this release writes, and the newest
// that it reads.
const Format = 1

// Kind names the shape of a model's body, such as "rules".
type Kind string

// Learned is a controller that can be stored. Its JSON encoding is the body of
// the file, so it leaves out the tags and the period.
type Learned interface {
	controller.Controller
	Kind() Kind
}

// Header is the envelope of a model file.
type Header struct {
	Format int       `json:"format"`
	Kind   Kind      `json:"kind"`
	Scan   Duration  `json:"scan"`
	Tags   tag.Table `json:"tags"`

	// Unseen lists the situations that the logs never showed.
	Unseen []Situation `json:"unseen,omitempty"`
}

// File is a model file whose body is not yet decoded.
type File struct {
	Header
	Body json.RawMessage `json:"body"`

	name string
	text []byte
}

// Write writes a model.
func Write(w io.Writer, c Learned, unseen []Situation) error {
	enc := json.NewEncoder(w)
	enc.SetEscapeHTML(false)
	enc.SetIndent("", "  ")
	return enc.Encode(struct {
		Header
		Body Learned `json:"body"`
	}{Header{Format, c.Kind(), Duration(c.Period()), c.Tags(), unseen}, c})
}

// Parse reads and checks the envelope of a model. Messages call it name.
func Parse(name string, text []byte) (*File, error) {
	f := &File{name: name, text: bytes.TrimPrefix(text, []byte("\ufeff"))}

	// The version comes first, since a newer file may have any shape.
	var version struct {
		Format int `json:"format"`
	}
	if err := json.Unmarshal(f.text, &version); err != nil {
		return nil, f.damaged(err, 0)
	}
	switch {
	case version.Format > Format:
		return nil, fmt.Errorf("%s: the model has format %d, which is newer than this release reads (%d); upgrade Understudy", name, version.Format, Format)
	case version.Format < 1:
		return nil, fmt.Errorf("%s: not a model: it has no format version; \"understudy learn\" writes one", name)
	}
	if err := decodeStrictly(f.text, f); err != nil {
		return nil, f.damaged(err, 0)
	}
	if err := f.check(); err != nil {
		return nil, f.Damaged(err)
	}
	return f, nil
}

func (f *File) check() error {
	switch {
	case f.Scan <= 0:
		return errors.New("it has no scan period")
	case len(f.Tags.Outputs) == 0:
		return errors.New("it has no outputs")
	case len(f.Body) == 0 || string(f.Body) == "null":
		return errors.New("it has no body")
	}
	return f.Tags.Check()
}

// Decode reads the body into the structure of its kind. A field that the
// structure lacks is an error, never dropped.
func Decode[Body any](f *File, body *Body) error {
	if err := decodeStrictly(f.Body, body); err != nil {
		return f.damaged(err, bytes.LastIndex(f.text, f.Body))
	}
	return nil
}

func decodeStrictly[T any](text []byte, into *T) error {
	dec := json.NewDecoder(bytes.NewReader(text))
	dec.DisallowUnknownFields()
	return dec.Decode(into)
}

// Damaged reports a cause for which the file cannot be used.
func (f *File) Damaged(cause error) error { return f.damaged(cause, 0) }

// damaged adds the line, if the decoder that began at offset knew it.
func (f *File) damaged(cause error, offset int) error {
	at := -1
	if syntax := new(json.SyntaxError); errors.As(cause, &syntax) {
		at = offset + int(syntax.Offset)
	} else if mistyped := new(json.UnmarshalTypeError); errors.As(cause, &mistyped) {
		at = offset + int(mistyped.Offset)
		cause = fmt.Errorf("%q cannot be a JSON %s", mistyped.Field, mistyped.Value)
	}
	place := f.name
	if at >= 0 {
		place += fmt.Sprintf(":%d", 1+bytes.Count(f.text[:min(at, len(f.text))], []byte("\n")))
	}
	return fmt.Errorf("%s: the model is damaged: %w; restore it or learn it again", place, cause)
}

// Duration is a time that JSON holds as text, such as "20ms".
type Duration time.Duration

// MarshalText implements [encoding.TextMarshaler].
func (d Duration) MarshalText() ([]byte, error) { return []byte(time.Duration(d).String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (d *Duration) UnmarshalText(text []byte) error {
	parsed, err := time.ParseDuration(string(text))
	*d = Duration(parsed)
	return err
}
