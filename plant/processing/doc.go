// Package processing simulates the Festo Processing station, the case study of
// Azkarate et al. on Petri nets in PLCs.
//
// A rotary table with six nests takes each part from the input past a hole
// test and a drill to an ejector. A faulty part lies upside down: the probe
// cannot enter it, and it must not be drilled.
//
// A relay circuit positions the table. Once the output turn has taken it out
// of position, it runs on to the next position by itself.
//
// The paper gives neither tags nor times. Those here are assumptions.
package processing
