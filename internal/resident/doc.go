// Package resident keeps a long-running command's memory to what it uses.
//
// The libraries of other commands run at start-up, and leave some 20 MB of the
// program's file mapped in that is never read again.
package resident
