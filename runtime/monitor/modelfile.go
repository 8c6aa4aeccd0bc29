package monitor

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
)

const (
	fileFormat = 1
	fileKind   = "monitor"
)

// Write writes the model as indented JSON, with a line for each signal and
// each transition.
func (m *Model) Write(w io.Writer) error {
	out := &modelWriter{Writer: bufio.NewWriter(w)}
	fmt.Fprintf(out, "{\n  \"format\": %d,\n  \"kind\": %q,\n", fileFormat, fileKind)
	writeList(out, "  ", "groups", m.Groups, func(g Group) {
		const indent = "      "
		fmt.Fprintf(out, "{\n%s\"name\": %s,\n", indent, out.encode(g.Name))
		fmt.Fprintf(out, "%s\"silence\": %s,\n", indent, out.encode(g.Silence))
		fmt.Fprintf(out, "%s\"woken_by\": %s,\n", indent, out.encode(g.WokenBy))
		writeLines(out, indent, "transitions", g.Transitions)
		fmt.Fprint(out, ",\n")
		writeList(out, indent, "devices", g.Devices, out.device)
		fmt.Fprint(out, "\n    }")
	})
	fmt.Fprint(out, "\n}\n")
	return errors.Join(out.err, out.Flush())
}

// modelWriter keeps the first error for the end, as its Writer does.
type modelWriter struct {
	*bufio.Writer
	err error
}

func (w *modelWriter) encode(value any) []byte {
	text, err := json.Marshal(value)
	if w.err == nil {
		w.err = err
	}
	return text
}

func (w *modelWriter) device(d Device) {
	const indent = "          "
	fmt.Fprintf(w, "{\n%s\"name\": %s,\n", indent, w.encode(d.Name))
	fmt.Fprintf(w, "%s\"start\": %s,\n", indent, w.encode(d.Start))
	writeLines(w, indent, "signals", d.Signals)
	fmt.Fprint(w, ",\n")
	writeLines(w, indent, "transitions", d.Transitions)
	fmt.Fprint(w, "\n        }")
}

func writeLines[T any](w *modelWriter, indent, key string, items []T) {
	writeList(w, indent, key, items, func(item T) { fmt.Fprintf(w, "%s", w.encode(item)) })
}

func writeList[T any](w *modelWriter, indent, key string, items []T, write func(T)) {
	fmt.Fprintf(w, "%s%q: [", indent, key)
	for i, item := range items {
		if i > 0 {
			fmt.Fprint(w, ",")
		}
		fmt.Fprint(w, "\n", indent, "  ")
		write(item)
	}
	if len(items) > 0 {
		fmt.Fprint(w, "\n", indent)
	}
	fmt.Fprint(w, "]")
}

// ReadModel reads what [Model.Write] wrote. The name is for messages.
func ReadModel(r io.Reader, name string) (*Model, error) {
	var m Model
	if err := readGroups(r, name, func(g *Group) { m.Groups = append(m.Groups, *g) }); err != nil {
		return nil, err
	}
	return &m, nil
}

// readGroups hands on a model's groups one at a time, each of them valid.
func readGroups(r io.Reader, name string, take func(*Group)) error {
	text, err := decode(r)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	in := json.NewDecoder(text)
	in.DisallowUnknownFields()
	err = decodeModel(in, take)
	if _, broken := errors.AsType[*json.SyntaxError](err); broken || errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = fmt.Errorf("the model is damaged or cut short after byte %d: %w", in.InputOffset(), err)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return nil
}

var errNotModel = errors.New("this is not a monitor's model; make one with \"understudy monitor learn\"")

func decodeModel(in *json.Decoder, take func(*Group)) error {
	if open, err := in.Token(); err != nil || open != json.Delim('{') {
		return errNotModel
	}
	var (
		format int
		kind   string
		valid  = newValidator()
	)
	for in.More() {
		key, err := in.Token()
		if err != nil {
			return err
		}
		switch key {
		case "format":
			if err = in.Decode(&format); format > fileFormat {
				err = fmt.Errorf("the model has format %d, and this release reads up to %d; use a newer release", format, fileFormat)
			}
		case "kind":
			err = in.Decode(&kind)
		case "groups":
			err = decodeGroups(in, valid, take)
		default:
			err = errNotModel
		}
		if err != nil {
			return err
		}
	}
	if _, err := in.Token(); err != nil {
		return err
	}
	if format < 1 || kind != fileKind {
		return errNotModel
	}
	return valid.end()
}

func decodeGroups(in *json.Decoder, valid validator, take func(*Group)) error {
	if open, err := in.Token(); err != nil || open != json.Delim('[') {
		return cmp.Or(err, errors.New("\"groups\" is not a list"))
	}
	for in.More() {
		var g Group
		if err := in.Decode(&g); err != nil {
			return fmt.Errorf("group %d: %w", len(valid.groups)+1, err)
		}
		if err := valid.group(&g); err != nil {
			return err
		}
		take(&g)
	}
	_, err := in.Token()
	return err
}
