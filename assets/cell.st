(* The reference controller of the sealing cell.

   One sequence takes a part through the cell. The loader has a sequence of its
   own, so that it goes home while robot 1 carries the part. Nothing is timed:
   each step waits for its sensors. *)
PROGRAM cell
VAR
  PrtLDR_RET         AT %IX0.0 : BOOL;
  PrtLDR_ADV         AT %IX0.1 : BOOL;
  PrtLDR_PRT_CHK     AT %IX0.2 : BOOL;
  RBT1_HOME_POS      AT %IX0.3 : BOOL;
  RBT1_RUNNING       AT %IX0.4 : BOOL;
  RBT1_1ST_WORK_COMP AT %IX0.5 : BOOL;
  RBT1_2ND_WORK_COMP AT %IX0.6 : BOOL;
  DCLAMP_OpSen1      AT %IX0.7 : BOOL;
  DCLAMP_OpSen2      AT %IX1.0 : BOOL;
  DCLAMP_ClsSen1     AT %IX1.1 : BOOL;
  DCLAMP_ClsSen2     AT %IX1.2 : BOOL;
  RBT2_HOME_POS      AT %IX1.3 : BOOL;
  RBT2_RUNNING       AT %IX1.4 : BOOL;
  RBT2_1ST_WORK_COMP AT %IX1.5 : BOOL;
  RBT2_2ND_WORK_COMP AT %IX1.6 : BOOL;
  DCHA_RET           AT %IX1.7 : BOOL;
  DCHA_ADV           AT %IX2.0 : BOOL;
  DCHA_PRT_CHK       AT %IX2.1 : BOOL;

  PrtLDR_FORWARD     AT %QX0.0 : BOOL;
  PrtLDR_BACKWARD    AT %QX0.1 : BOOL;
  RBT1_READY         AT %QX0.2 : BOOL;
  RBT1_PRT_PICK      AT %QX0.3 : BOOL;
  RBT1_PRT_MOVE      AT %QX0.4 : BOOL;
  RBT1_RET_HOME      AT %QX0.5 : BOOL;
  DCLAMP_CLOSE       AT %QX0.6 : BOOL;
  DCLAMP_OPEN        AT %QX0.7 : BOOL;
  RBT2_READY         AT %QX1.0 : BOOL;
  RBT2_APPROACH      AT %QX1.1 : BOOL;
  RBT2_SEAL          AT %QX1.2 : BOOL;
  RBT2_RET_HOME      AT %QX1.3 : BOOL;
  DCHA_FORWARD       AT %QX1.4 : BOOL;
  DCHA_BACKWARD      AT %QX1.5 : BOOL;
END_VAR
VAR
  loading : INT; (* 0 home, 1 going out, 2 offering the part, 3 going home *)
  phase : INT;
END_VAR

CASE loading OF
  0: IF phase = 0 AND PrtLDR_RET AND PrtLDR_PRT_CHK THEN loading := 1; END_IF;
  1: IF PrtLDR_ADV THEN loading := 2; END_IF;
  2: IF NOT PrtLDR_PRT_CHK THEN loading := 3; END_IF;
  3: IF PrtLDR_RET THEN loading := 0; END_IF;
END_CASE;

CASE phase OF
  0: (* wait for a part *)
     IF loading = 2 AND RBT1_HOME_POS AND DCHA_RET THEN phase := 1; END_IF;
  1: (* robot 1 picks it up *)
     IF RBT1_1ST_WORK_COMP THEN phase := 2; END_IF;
  2: (* and sets it on the Daecha *)
     IF RBT1_2ND_WORK_COMP THEN phase := 3; END_IF;
  3: (* robot 1 goes home *)
     IF RBT1_HOME_POS AND NOT RBT1_RUNNING AND DCHA_PRT_CHK THEN phase := 4; END_IF;
  4: (* the clamps close *)
     IF DCLAMP_ClsSen1 AND DCLAMP_ClsSen2 THEN phase := 5; END_IF;
  5: (* robot 2 goes to the part *)
     IF RBT2_1ST_WORK_COMP THEN phase := 6; END_IF;
  6: (* and seals it *)
     IF RBT2_2ND_WORK_COMP THEN phase := 7; END_IF;
  7: (* robot 2 goes home *)
     IF RBT2_HOME_POS AND NOT RBT2_RUNNING THEN phase := 8; END_IF;
  8: (* the Daecha goes out *)
     IF DCHA_ADV THEN phase := 9; END_IF;
  9: (* the clamps open *)
     IF DCLAMP_OpSen1 AND DCLAMP_OpSen2 THEN phase := 10; END_IF;
  10: (* the part is lifted off *)
     IF NOT DCHA_PRT_CHK THEN phase := 11; END_IF;
  11: (* the Daecha goes home *)
     IF DCHA_RET THEN phase := 0; END_IF;
END_CASE;

PrtLDR_FORWARD  := loading = 1;
PrtLDR_BACKWARD := loading = 3;
RBT1_READY      := phase >= 1 AND phase <= 10;
RBT1_PRT_PICK   := phase = 1;
RBT1_PRT_MOVE   := phase = 2;
RBT1_RET_HOME   := phase >= 3 AND phase <= 10;
DCLAMP_CLOSE    := phase = 4;
DCLAMP_OPEN     := phase = 9;
RBT2_READY      := phase >= 5 AND phase <= 10;
RBT2_APPROACH   := phase = 5;
RBT2_SEAL       := phase = 6;
RBT2_RET_HOME   := phase >= 7 AND phase <= 10;
DCHA_FORWARD    := phase = 8;
DCHA_BACKWARD   := phase = 11;
END_PROGRAM

CONFIGURATION plc
  RESOURCE cpu ON PLC
    TASK cyclic(INTERVAL := T#20ms, PRIORITY := 0);
    PROGRAM main WITH cyclic : cell;
  END_RESOURCE
END_CONFIGURATION
