// Package splitminer discovers a Petri net from traces by Split Miner (Augusto,
// Conforti, Dumas, La Rosa and Polyvyanyy, Knowledge and Information Systems
// 59, 2019).
//
// It counts which activity directly follows which, tells loops from
// concurrency, drops rare edges, and turns what is left into gateways and then
// into a workflow net with one visible transition for each activity. The cost
// is linear in the log and about quadratic in the edges.
package splitminer
