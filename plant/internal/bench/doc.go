// Package bench lets a test work a plant by hand, with no controller.
package bench
