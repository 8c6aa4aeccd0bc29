// Package lower gives a parsed IEC 61131-3 project its meaning, as a
// [logic.Program].
//
// Functions and function blocks are inlined, structures are taken apart into
// slots, and tasks become conditions on a count of scans. A declaration is
// looked at only when running code names it, so what is not supported does no
// harm until it is used.
package lower
