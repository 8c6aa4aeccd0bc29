// Package child turns any program that links it into a DIMACS solver, when the
// program is started with [Argument] and [Marker].
//
// gophersat cannot be cancelled and keeps a package-level buffer, so it needs a
// process of its own. The takeover happens in init, so that test binaries and
// other people's programs need no set-up. Go initialises a package as soon as
// its imports are ready: this one imports next to nothing, and so runs before
// the costly initialisers of the libraries that the program also links.
package child
