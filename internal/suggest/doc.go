// Package suggest finds the name that a user probably meant, for messages.
package suggest
