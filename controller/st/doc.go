// Package st reads Structured Text: whole files with their configuration, and
// single expressions or statements over a program that exists already.
//
// Where IEC 61131-3 leaves room, a program means what it does to matiec, the
// compiler of OpenPLC and Beremiz. What is not supported is refused by name,
// and only if the running program uses it.
package st
