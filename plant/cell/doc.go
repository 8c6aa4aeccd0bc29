// Package cell simulates the sealing cell of Ghosh, Qin, Lee and Wang, "PLAT:
// An Automated Fault and Behavioural Anomaly Detection Tool for PLC Controlled
// Manufacturing Systems" (2016), Figure 2.
//
// A part is put on the loader, which carries it to robot 1. The robot sets it
// on the Daecha, a carriage with a pair of clamps. Robot 2 seals it, the
// Daecha takes it to the far end, and it is lifted off.
//
// Each tag is its device and the paper's signal: PrtLDR_RET, RBT1_PRT_PICK,
// DCLAMP_OpSen1. The paper says only that RBT2 and DCHA are like the others, so
// their signals are modelled on those of RBT1 and PrtLDR.
package cell
