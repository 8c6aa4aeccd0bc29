// Package syntax holds an IEC 61131-3 project as it was written, and parses
// Structured Text into that form. Diagrams are translated to the same
// statements, so that one package gives all the languages their meaning.
//
// The front ends abandon a faulty source by calling [Fail], and turn that back
// into an error with [Try] before they return.
package syntax
