(* REAL and TIME: rounding, precision and units. *)
PROGRAM Main
  VAR
    x AT %IW0 : INT; y AT %IW1 : INT;
    tenth AT %QX0.0 : BOOL; longer AT %QX0.1 : BOOL;
    halves AT %QW0 : INT; cut AT %QW1 : INT; unsigned AT %QW2 : UINT; seconds AT %QW3 : INT;
    millis AT %QD0 : DINT; curve AT %QD1 : DINT; sum AT %QD2 : REAL; ratio AT %QD3 : REAL;
  END_VAR
  VAR v : REAL; d : TIME; END_VAR
  v := INT_TO_REAL(x);
  halves := REAL_TO_INT(v / 2.0);
  cut := TRUNC(v / 3.0);
  unsigned := REAL_TO_UINT(v * 1.5);
  sum := sum * 0.9 + v * 1.0E-1;
  ratio := DIV(v, INT_TO_REAL(y));
  curve := LREAL_TO_DINT(1000.0 * (SQRT(ABS(INT_TO_LREAL(x))) + SIN(INT_TO_LREAL(y)) + EXPT(INT_TO_LREAL(y MOD 9), 2)));
  v := INT_TO_REAL(x MOD 3) / 10.0;
  tenth := v > 0.1;
  d := INT_TO_TIME(ABS(x MOD 50)) + T#250ms * ABS(y MOD 5) + T#1m2.125s;
  seconds := TIME_TO_INT(d);
  millis := REAL_TO_DINT(TIME_TO_REAL(d - T#1m) * 1000.0);
  longer := d / 2 >= TIME#40s;
END_PROGRAM

CONFIGURATION Config0
  RESOURCE Res0 ON PLC
    TASK task0(INTERVAL := T#20ms, PRIORITY := 0);
    PROGRAM instance0 WITH task0 : Main;
  END_RESOURCE
END_CONFIGURATION
