(* Tasks of different intervals, globals, and a program that writes its input. *)
PROGRAM Producer
  VAR a AT %IX0.0 : BOOL; echo AT %QX0.0 : BOOL; END_VAR
  VAR_EXTERNAL made : INT; wake : BOOL; END_VAR
  VAR_EXTERNAL CONSTANT batch : INT; END_VAR
  IF a THEN made := made + batch; END_IF;
  wake := a;
  a := NOT a;
  echo := a;
END_PROGRAM

PROGRAM Consumer
  VAR seen AT %QW1 : INT; late AT %QX0.1 : BOOL; a AT %IX0.0 : BOOL; END_VAR
  VAR wait : TON; END_VAR
  VAR_EXTERNAL made : INT; END_VAR
  seen := made;
  wait(IN := a, PT := T#70ms, Q => late);
END_PROGRAM

PROGRAM Alarm
  VAR woken AT %QW2 : INT; END_VAR
  woken := woken + 1;
END_PROGRAM

CONFIGURATION Config0
  VAR_GLOBAL made AT %QW0 : INT := 100; wake : BOOL; END_VAR
  VAR_GLOBAL CONSTANT batch : INT := 3; END_VAR
  RESOURCE Res0 ON PLC
    TASK slow(INTERVAL := T#60ms, PRIORITY := 1);
    TASK quick(INTERVAL := T#40ms, PRIORITY := 0);
    TASK event(SINGLE := wake, PRIORITY := 0);
    PROGRAM instance0 WITH slow : Consumer;
    PROGRAM instance1 WITH quick : Producer;
    PROGRAM instance2 WITH event : Alarm;
  END_RESOURCE
END_CONFIGURATION
