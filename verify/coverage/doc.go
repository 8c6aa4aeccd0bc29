// Package coverage finds the situations that a controller's logs never showed,
// and notices when a running controller meets one.
//
// What a learned controller does in such a situation is a guess. Each comes
// with an instruction by which a person at the machine can bring it about, so
// that the next log settles it.
package coverage
