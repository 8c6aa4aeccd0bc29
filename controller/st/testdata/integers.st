(* Integers: precedence, wrapping, promotion, bit strings and selection. *)
PROGRAM Main
  VAR
    a AT %IX0.0 : BOOL; b AT %IX0.1 : BOOL; x AT %IW0 : INT; y AT %IW1 : INT;
    logic1 AT %QX0.0 : BOOL; promoted AT %QX0.1 : BOOL; boxed AT %QX0.2 : BOOL; chain AT %QX0.3 : BOOL;
    divided AT %QX0.4 : BOOL; below AT %QX0.5 : BOOL; chosen_ok AT %QX0.6 : BOOL;
    wrapped AT %QW0 : INT; scaled AT %QW1 : INT; quotient AT %QW2 : INT; rest AT %QW3 : INT;
    bits AT %QW4 : WORD; rotated AT %QW5 : WORD; limited AT %QW6 : INT; chosen AT %QW7 : INT;
    extremes AT %QW8 : INT; narrowed AT %QW9 : INT; gated AT %QW10 : INT; literals AT %QW11 : INT;
    long AT %QD0 : DINT; unsigned AT %QD1 : UDINT;
  END_VAR
  VAR w : WORD; END_VAR
  logic1 := a OR b AND NOT a XOR x < y = b;
  promoted := x + y > 32000;
  boxed := ADD(x, y) > 32000;
  chain := GT(x, y, 0);
  below := INT_TO_UINT(x) - 5 < 3;
  wrapped := x * y - -x + 7;
  scaled := x * 100 / 128 + (x - y) MOD 7;
  quotient := DIV(IN1 := x, IN2 := y, ENO => divided);
  rest := x MOD y;
  w := INT_TO_WORD(x);
  bits := (w AND 16#0FF0) OR (NOT w AND 2#101) XOR SHL(w, 3);
  rotated := ROL(w, 5) XOR ROR(w, 2) XOR SHR(w, 1);
  limited := LIMIT(y, x, 500);
  chosen := MUX(K := ABS(x) MOD 4, IN0 := 10, IN1 := y, IN2 := 30, ENO => chosen_ok);
  extremes := MAX(x, y, 5) - MIN(x, y, -5) + SEL(a, 1, 2);
  narrowed := SINT_TO_INT(INT_TO_SINT(x)) + USINT_TO_INT(INT_TO_USINT(y)) + BOOL_TO_INT(INT_TO_BOOL(y));
  gated := MUL(EN := a, IN1 := x, IN2 := 3);
  literals := 1_000 + 8#17 + INT#-4 + INT#16#7F;
  long := INT_TO_DINT(x) * INT_TO_DINT(y) / 3;
  unsigned := INT_TO_UDINT(x) / 7;
END_PROGRAM

CONFIGURATION Config0
  RESOURCE Res0 ON PLC
    TASK task0(INTERVAL := T#20ms, PRIORITY := 0);
    PROGRAM instance0 WITH task0 : Main;
  END_RESOURCE
END_CONFIGURATION
