package export

import (
	"encoding/xml"
	"io"
	"strings"
)

// element is a node of an XML document being written.
type element struct {
	name       string
	attributes []string // names and values in turn
	text       string
	children   []element
}

func el(name string, attributes ...string) element {
	return element{name: name, attributes: attributes}
}

func (e element) with(children ...element) element {
	e.children = append(e.children[:len(e.children):len(e.children)], children...)
	return e
}

func (e element) saying(text string) element {
	e.text = text
	return e
}

// prose is formatted text, as the schema wants it.
func prose(name, text string) element { return el(name).with(el("xhtml:p").saying(text)) }

func writeXML(w io.Writer, root element) error {
	var b strings.Builder
	b.WriteString(xml.Header)
	root.write(&b, "")
	_, err := io.WriteString(w, b.String())
	return err
}

func (e element) write(b *strings.Builder, indent string) {
	b.WriteString(indent + "<" + e.name)
	for i := 0; i < len(e.attributes); i += 2 {
		b.WriteString(" " + e.attributes[i] + `="` + escaped(e.attributes[i+1]) + `"`)
	}
	switch {
	case e.text != "":
		b.WriteString(">" + strings.ReplaceAll(escaped(e.text), "&#xA;", "\n") + "</" + e.name + ">\n")
	case len(e.children) == 0:
		b.WriteString("/>\n")
	default:
		b.WriteString(">\n")
		for _, child := range e.children {
			child.write(b, indent+"  ")
		}
		b.WriteString(indent + "</" + e.name + ">\n")
	}
}

func escaped(text string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(text)) // a Builder does not fail
	return b.String()
}
