// Package tank simulates the water tank of Theis, Mokhtarian and Darabi,
// "Process Mining of Programmable Logic Controllers: Input/Output Event Logs".
//
// The valve inv fills it and outv drains it. The sensors ULS, MLS and LLS are
// 1 while they are covered. It cannot go below empty, and an overflow is an
// incident.
package tank
