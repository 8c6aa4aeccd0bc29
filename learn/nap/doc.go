// Package nap trains the next-activity network of DREAM-NAP (Theis and Darabi,
// "Decay replay mining to predict next process events", IEEE Access 7, 2019).
//
// For n features it has four dense ReLU layers of n, 1.2n, 0.6n and 0.3n units,
// each followed by a dropout of 0.2, and then a softmax. It starts from
// Glorot-uniform weights, and Adam trains it on shuffled batches of 64.
//
// Gorgonia does the training. The result is a [dream.Predictor], which runs
// without it.
package nap
