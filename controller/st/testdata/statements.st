(* Statements, arrays, structures and enumerations. *)
TYPE
  Mode : (Off, Slow, Fast) := Slow;
  Point : STRUCT across : INT := 3; down : INT; END_STRUCT;
  Route : ARRAY [1..3] OF Point;
END_TYPE

PROGRAM Main
  VAR
    a AT %IX0.0 : BOOL; x AT %IW0 : INT; y AT %IW1 : INT;
    guarded AT %QX0.0 : BOOL;
    branch AT %QW0 : INT; arm AT %QW1 : INT; total AT %QW2 : INT; counter AT %QW3 : INT; rounds AT %QW4 : INT;
    cell AT %QW5 : INT; walked AT %QW6 : INT; speed AT %QW7 : INT; reached AT %QW8 : INT := 5;
  END_VAR
  VAR
    i, j : INT;
    list : ARRAY [-2..3] OF INT := [7, 2(1), 9];
    grid : ARRAY [1..2, 0..2] OF INT := [1, 2, 3, 4, 5, 6];
    stops : Route;
    here : Point := (down := 4);
    state : Mode;
  END_VAR
  IF x > 100 THEN branch := 1; ELSIF x > 5 THEN branch := 2; ELSIF a THEN branch := 3; ELSE branch := 4; END_IF;
  CASE y OF
    0: arm := 10;
    1, 3..5: arm := 20;
    -50..-1: arm := 30;
  ELSE arm := arm + 1;
  END_CASE;
  list[ABS(x) MOD 6 - 2] := y MOD 100;
  total := 0;
  FOR i := 3 TO -2 BY -2 DO
    total := total + list[i];
    IF total > 90 THEN EXIT; END_IF;
  END_FOR;
  counter := i;
  guarded := i >= -2 AND list[i] > 0;
  rounds := 0; j := ABS(x);
  WHILE j > 0 DO j := j / 3; rounds := rounds + 1; END_WHILE;
  REPEAT rounds := rounds + 100; UNTIL rounds > 250 OR a END_REPEAT;
  i := ABS(x) MOD 2 + 1; j := ABS(y) MOD 3;
  grid[i, j] := grid[3 - i, 2 - j] + 1;
  cell := grid[2, 1];
  here.across := stops[i].across + 1;
  stops[j + 1] := here;
  walked := stops[2].across + stops[3].down;
  CASE state OF
    Off: speed := 0; IF a THEN state := Slow; END_IF;
    Slow: speed := 1; IF x > 50 THEN state := Fast; END_IF;
    Fast: speed := 2; IF NOT a THEN state := Off; END_IF;
  END_CASE;
  FOR i := 1 TO 3 DO
    IF i = j THEN RETURN; END_IF;
    reached := reached + 1;
  END_FOR;
  reached := reached + 10;
END_PROGRAM

CONFIGURATION Config0
  RESOURCE Res0 ON PLC
    TASK task0(INTERVAL := T#20ms, PRIORITY := 0);
    PROGRAM instance0 WITH task0 : Main;
  END_RESOURCE
END_CONFIGURATION
