// Package refine learns a controller by experiment: it learns a model, looks
// for inputs on which the target does something else, adds that run to the
// logs, and learns again.
//
// It knows the target only through [Target], by its inputs and outputs. Every
// experiment is planned on the model: to tell it from a rival that fits the
// logs as well, to reach what the logs never covered, to press on each preset,
// and to find the timers and counters that it does not have yet.
//
// Experiments can show a model wrong, but never right. [Agrees] means that
// none of them found a difference.
package refine
