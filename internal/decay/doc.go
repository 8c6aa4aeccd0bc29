// Package decay replays timed traces on a Petri net, and turns each prefix into
// a vector from which the next activity can be predicted (Theis and Darabi,
// "Decay replay mining to predict next process events", IEEE Access 7, 2019).
//
// A place is activated when it receives a token. Its decay is then
//
//	max(0, 10 - slope * seconds since its latest activation)
//
// A vector holds each place's decay, then its number of activations, and then
// its tokens, all as they stand at the time of the latest event.
package decay
