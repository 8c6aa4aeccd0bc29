package petri

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/understudy-plc/understudy/internal/charset"
)

// maxDepth limits how deeply the elements of a PNML file nest.
const maxDepth = 200

// element is an XML element. The dialects of PNML put one fact in several
// places, which a tree lets the reader try in turn. A nil element is empty.
type element struct {
	name     string
	line     int
	attrs    []xml.Attr
	text     []byte
	children []*element
}

func (e *element) attr(name string) string {
	if e != nil {
		for _, a := range e.attrs {
			if a.Name.Local == name {
				return strings.TrimSpace(a.Value)
			}
		}
	}
	return ""
}

// all returns the children with that name, in any letter case.
func (e *element) all(name string) (found []*element) {
	if e != nil {
		for _, c := range e.children {
			if strings.EqualFold(c.name, name) {
				found = append(found, c)
			}
		}
	}
	return found
}

func (e *element) child(name string) *element {
	if found := e.all(name); len(found) > 0 {
		return found[0]
	}
	return nil
}

// value returns the text of a label. The standard puts it in <text>, and PIPE
// in <value> or in an attribute of that name.
func (e *element) value() string {
	if e == nil {
		return ""
	}
	for _, holder := range []*element{e.child("text"), e.child("value"), e} {
		if holder != nil && len(bytes.TrimSpace(holder.text)) > 0 {
			return strings.Join(strings.Fields(string(holder.text)), " ")
		}
	}
	return e.attr("value")
}

// parseXML returns the root element.
func parseXML(file string, data []byte) (*element, error) {
	text, err := charset.Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s:1: %w", file, err)
	}
	dec := xml.NewDecoder(strings.NewReader(text))
	dec.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // it is UTF-8 by now
	open := []*element{{}}
	for {
		line, _ := dec.InputPos()
		token, err := dec.Token()
		if errors.Is(err, io.EOF) {
			break
		}
		if syntax := new(xml.SyntaxError); errors.As(err, &syntax) {
			line, err = syntax.Line, errors.New(syntax.Msg)
		}
		if err != nil {
			return nil, fmt.Errorf("%s:%d: not well-formed XML: %w", file, line, err)
		}
		parent := open[len(open)-1]
		switch token := token.(type) {
		case xml.StartElement:
			if len(open) > maxDepth {
				return nil, fmt.Errorf("%s:%d: elements nest deeper than the limit of %d", file, line, maxDepth)
			}
			e := &element{name: token.Name.Local, line: line, attrs: token.Attr}
			parent.children = append(parent.children, e)
			open = append(open, e)
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			parent.text = append(parent.text, token...)
		}
	}
	if len(open[0].children) != 1 {
		return nil, fmt.Errorf("%s: not PNML: it is empty, or not one XML document", file)
	}
	return open[0].children[0], nil
}
