(* Users' functions and function blocks. *)
FUNCTION Clamp : INT
  VAR_INPUT value : INT; most : INT := 50; END_VAR
  VAR calls : INT := 1; END_VAR
  calls := calls + 1;
  IF value > most THEN Clamp := most; RETURN; END_IF;
  IF value > 0 THEN Clamp := value + calls; END_IF;
END_FUNCTION

FUNCTION Bump : BOOL
  VAR_IN_OUT tally : INT; END_VAR
  VAR_OUTPUT twice : INT; END_VAR
  tally := tally + 1;
  twice := tally * 2;
  Bump := tally MOD 3 = 0;
END_FUNCTION

FUNCTION_BLOCK Debounce
  VAR_INPUT raw : BOOL; settle : TIME := T#40ms; END_VAR
  VAR_OUTPUT clean : BOOL; END_VAR
  VAR wait : TON; END_VAR
  wait(IN := raw <> clean, PT := settle);
  IF wait.Q THEN clean := raw; END_IF;
END_FUNCTION_BLOCK

FUNCTION_BLOCK Presses
  VAR_INPUT button : BOOL; END_VAR
  VAR_IN_OUT shared : INT; END_VAR
  VAR_OUTPUT own : INT; END_VAR
  VAR filter : Debounce; edge : R_TRIG; END_VAR
  VAR_TEMP amount : INT; END_VAR
  filter(raw := button);
  edge(CLK := filter.clean);
  amount := amount + 2;
  IF NOT edge.Q THEN RETURN; END_IF;
  own := own + 1;
  shared := shared + amount;
END_FUNCTION_BLOCK

PROGRAM Main
  VAR
    a AT %IX0.0 : BOOL; b AT %IX0.1 : BOOL; x AT %IW0 : INT; y AT %IW1 : INT;
    third AT %QX0.0 : BOOL; ran AT %QX0.1 : BOOL; slow_a AT %QX0.2 : BOOL;
    nested AT %QW0 : INT; gated AT %QW1 : INT; bumps AT %QW2 : INT; doubled AT %QW3 : INT;
    lefts AT %QW4 : INT; rights AT %QW5 : INT; together AT %QW6 : INT; steps AT %QW7 : INT;
  END_VAR
  VAR one : Presses; other : Presses; slow : Debounce := (settle := T#100ms); count, double, all : INT; END_VAR
  nested := Clamp(Clamp(x, 90), Clamp(value := y)) + Clamp(y, 7);
  gated := Clamp(EN := b, value := x, ENO => ran);
  third := a AND Bump(tally := count, twice => double);
  bumps := count; doubled := double;
  steps := 0;
  WHILE Clamp(steps, 9) < Clamp(x, 8) DO steps := steps + 1; END_WHILE;
  one(button := a, shared := all, own => lefts);
  other.button := b;
  other(EN := x >= 0, shared := all);
  rights := other.own; together := all;
  slow(raw := a); slow_a := slow.clean;
END_PROGRAM

CONFIGURATION Config0
  RESOURCE Res0 ON PLC
    TASK task0(INTERVAL := T#20ms, PRIORITY := 0);
    PROGRAM instance0 WITH task0 : Main;
  END_RESOURCE
END_CONFIGURATION
