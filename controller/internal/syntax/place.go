package syntax

import (
	"fmt"
	"strings"
)

// Limits on a source.
const (
	MaxBytes   = 32 << 20
	MaxNesting = 200    // of brackets, statements, types and calls
	MaxChain   = 10_000 // operators in an expression, branches in an IF, elements along a wire
)

// Place is a position in a source.
type Place struct {
	File         string
	Line, Column int    // from 1; 0 if unknown
	Within       string // such as "program Main, coil 12"
}

// At returns p, so that a node that embeds a Place is a [Node].
func (p Place) At() Place { return p }

// FileLine returns the place as "plc.xml:12".
func (p Place) FileLine() string { return Place{File: p.File, Line: p.Line}.String() }

func (p Place) String() string {
	text := p.File
	if p.Line > 0 && p.File != "" {
		text += fmt.Sprintf(":%d", p.Line)
		if p.Column > 0 {
			text += fmt.Sprintf(":%d", p.Column)
		}
	} else if p.Column > 0 {
		text = fmt.Sprintf("column %d", p.Column)
	}
	if p.Within != "" {
		text += ": " + p.Within
	}
	return text
}

// Node is anything that has a place.
type Node interface{ At() Place }

// Error is a fault in a source, or a warning about it.
type Error struct {
	Place   Place
	Message string
}

func (e *Error) Error() string {
	return strings.TrimPrefix(e.Place.String()+": "+e.Message, ": ")
}

// Errorf returns a fault at a node.
func Errorf(at Node, format string, args ...any) *Error {
	return &Error{at.At(), fmt.Sprintf(format, args...)}
}

// Fail abandons the work up to the nearest [Try].
func Fail(at Node, format string, args ...any) { panic(Errorf(at, format, args...)) }

// Try runs work, and returns the fault with which it failed, if any.
func Try(work func()) (err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case *Error:
			err = r
		default:
			panic(r)
		}
	}()
	work()
	return nil
}

// Key returns the form in which names are compared, for letter case does not
// matter in IEC 61131-3.
func Key(name string) string { return strings.ToUpper(name) }
