// Package control runs a controller in a PLC's place, over a live link, and
// leaves the machine's outputs at their safe values however that ends.
//
// It is no safety controller. It cannot write through a link that is down or
// after its process is killed; only the machine's own watchdog and hard-wired
// circuits act then.
package control
