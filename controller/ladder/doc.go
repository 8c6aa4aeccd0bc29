// Package ladder reads PLCopen XML (TC6 2.0 and 2.01) with bodies in Ladder
// Diagram, Function Block Diagram and Structured Text.
//
// The format says what is drawn, not what it means, so a diagram runs as the
// code that its editor would generate: that of OpenPLC Editor and Beremiz,
// unless the file is from CODESYS. What is not supported is refused by name,
// and only if the running program uses it.
package ladder
