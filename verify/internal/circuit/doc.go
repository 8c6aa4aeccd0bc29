// Package circuit builds Boolean circuits, and integer arithmetic on top of
// them.
//
// A circuit is an and-inverter graph in which equal gates are shared, so two
// programs that compute a value in the same way get the same literal for it.
package circuit
