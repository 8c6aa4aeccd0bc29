(* Every standard block, with presets that change, and with EN. *)
PROGRAM Main
  VAR
    a AT %IX0.0 : BOOL; b AT %IX0.1 : BOOL; c AT %IX0.2 : BOOL; d AT %IX0.3 : BOOL;
    on_q AT %QX0.0 : BOOL; off_q AT %QX0.1 : BOOL; pulse_q AT %QX0.2 : BOOL; zero_q AT %QX0.3 : BOOL;
    up_q AT %QX0.4 : BOOL; down_q AT %QX0.5 : BOOL; both_qu AT %QX0.6 : BOOL; both_qd AT %QX0.7 : BOOL;
    sr_q AT %QX1.0 : BOOL; rs_q AT %QX1.1 : BOOL; rise_q AT %QX1.2 : BOOL; fall_q AT %QX1.3 : BOOL;
    gated_q AT %QX1.4 : BOOL; gated_eno AT %QX1.5 : BOOL; on_late AT %QX1.6 : BOOL; off_late AT %QX1.7 : BOOL;
    pulse_late AT %QX2.0 : BOOL;
    up_cv AT %QW0 : INT; down_cv AT %QW1 : INT; both_cv AT %QW2 : INT; long_cv AT %QD0 : DINT;
  END_VAR
  VAR
    delay_on : TON; no_delay : TON; gated : TON; delay_off : TOF; pulse : TP;
    up : CTU; down : CTD; both : CTUD; long : CTD_DINT;
    set_wins : SR; reset_wins : RS; rise : R_TRIG; fall : F_TRIG;
    preset : TIME;
  END_VAR
  preset := SEL(d, T#100ms, T#50ms);
  delay_on(IN := a, PT := preset, Q => on_q);
  delay_off(IN := a, PT := preset, Q => off_q);
  pulse(IN := a, PT := preset, Q => pulse_q);
  no_delay(IN := b, Q => zero_q);
  on_late := delay_on.ET > T#40ms;
  off_late := delay_off.ET > T#40ms;
  pulse_late := pulse.ET > T#40ms;
  gated(EN := c, IN := a, PT := T#60ms, Q => gated_q, ENO => gated_eno);
  up(CU := a, R := b AND c AND d, PV := 3, Q => up_q, CV => up_cv);
  down(CD := a, LD := b AND c AND d, PV := 2, Q => down_q, CV => down_cv);
  both(CU := a, CD := b, R := c AND d AND a, LD := c AND d AND b, PV := SEL(c, 3, 1), QU => both_qu, QD => both_qd, CV => both_cv);
  long(CD := a, LD := b AND c, PV := 100000, CV => long_cv);
  set_wins(S1 := a, R := b, Q1 => sr_q);
  reset_wins(S := a, R1 := b, Q1 => rs_q);
  rise(CLK := NOT a, Q => rise_q);
  fall(CLK := a, Q => fall_q);
END_PROGRAM

CONFIGURATION Config0
  RESOURCE Res0 ON PLC
    TASK task0(INTERVAL := T#20ms, PRIORITY := 0);
    PROGRAM instance0 WITH task0 : Main;
  END_RESOURCE
END_CONFIGURATION
