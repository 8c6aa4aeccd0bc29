package ladder

import (
	"encoding/xml"
	"errors"
	"io"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/understudy-plc/understudy/controller/internal/syntax"
)

// node is an XML element. Editors disagree on namespaces, so names are local.
// The methods that look for something take a nil node as an empty one.
type node struct {
	syntax.Place
	name     string
	attrs    []xml.Attr
	children []*node
	content  []byte // all the text within
}

func parseXML(file, text string) *node {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // it is UTF-8 by now
	document := &node{Place: syntax.Place{File: file}}
	open := []*node{document}

	// The text of the whole file is gathered once, and each node holds a part.
	content := make([]byte, 0, len(text))
	starts := []int{0}
	for {
		line, _ := decoder.InputPos()
		at, parent := syntax.Place{File: file, Line: line}, open[len(open)-1]
		token, err := decoder.Token()
		if malformed, ok := errors.AsType[*xml.SyntaxError](err); ok {
			if at.Line = malformed.Line; strings.Contains(malformed.Msg, "unexpected EOF") && parent != document {
				syntax.Fail(at, "the file ends inside the <%s> of line %d; it has been cut short", parent.name, parent.Line)
			}
			syntax.Fail(at, "this is not well-formed XML: %s", malformed.Msg)
		} else if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			syntax.Fail(at, "%v", err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if len(open) > syntax.MaxNesting {
				syntax.Fail(at, "elements are nested more deeply than the limit of %d levels", syntax.MaxNesting)
			}
			n := &node{Place: at, name: token.Name.Local, attrs: token.Attr}
			parent.children = append(parent.children, n)
			open, starts = append(open, n), append(starts, len(content))
			if n.name == "br" {
				content = append(content, '\n')
			}
		case xml.EndElement:
			parent.content = content[starts[len(starts)-1]:]
			open, starts = open[:len(open)-1], starts[:len(starts)-1]
		case xml.CharData:
			content = append(content, token...)
		}
	}
	switch roots := document.children; {
	case len(roots) == 0:
		syntax.Fail(document, "the file holds no XML")
	case roots[0].name != "project":
		syntax.Fail(roots[0], "this is <%s>, not a PLCopen <project>; export the project as PLCopen XML", roots[0].name)
	case len(roots) > 1:
		syntax.Fail(roots[1], "<%s> follows the end of the project", roots[1].name)
	}
	return document.children[0]
}

// all returns the nodes at a path of names.
func (n *node) all(names ...string) []*node {
	if n == nil {
		return nil
	}
	if len(names) == 0 {
		return []*node{n}
	}
	var found []*node
	for _, c := range n.children {
		if c.name == names[0] || names[0] == "*" {
			found = append(found, c.all(names[1:]...)...)
		}
	}
	return found
}

func (n *node) first(names ...string) *node {
	if found := n.all(names...); len(found) > 0 {
		return found[0]
	}
	return nil
}

// vendorData returns a node's addData whose name ends in /kind.
func (n *node) vendorData(kind string) *node {
	for _, data := range n.all("addData", "data") {
		if path.Base(data.attr("name")) == kind {
			return data
		}
	}
	return nil
}

func (n *node) hasCodesysData() bool {
	return n.name == "data" && strings.Contains(n.attr("name"), "3s-software.com") || slices.ContainsFunc(n.children, (*node).hasCodesysData)
}

func (n *node) attr(name string) string {
	if n != nil {
		for _, a := range n.attrs {
			if a.Name.Local == name {
				return strings.TrimSpace(a.Value)
			}
		}
	}
	return ""
}

func (n *node) text() string {
	if n == nil {
		return ""
	}
	return strings.TrimSpace(string(n.content))
}

// source returns the code in a node, without the XHTML around it, and where it starts.
func (n *node) source() (string, syntax.Place) {
	if len(n.children) == 1 && n.text() == n.children[0].text() {
		n = n.children[0]
	}
	return string(n.content), n.Place
}

func (n *node) flag(name string) bool {
	switch text := n.attr(name); strings.ToLower(text) {
	case "true", "1":
		return true
	case "false", "0", "":
		return false
	default:
		syntax.Fail(n, "%s=%q is neither true nor false", name, text)
		return false
	}
}

func (n *node) number(name string) float64 {
	text := n.attr(name)
	f, err := strconv.ParseFloat(text, 64)
	if text != "" && (err != nil || math.IsNaN(f) || math.IsInf(f, 0)) {
		syntax.Fail(n, "%s=%q is not a number", name, text)
	}
	return f
}

type point struct{ x, y float64 }

func (n *node) point() point { return point{n.number("x"), n.number("y")} }

// label has messages about n and what it holds say where they are.
func (n *node) label(within string) {
	n.Within = within
	for _, c := range n.children {
		c.label(within)
	}
}
