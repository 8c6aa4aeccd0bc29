(* Two timers that restart each other, whose first phase is a scan shorter. *)
ton1(IN := (switch_a OR switch_b) AND NOT ton2.Q, PT := T#800ms);
ton2(IN := ton1.Q, PT := T#2s);
lamp := (switch_a OR switch_b) AND NOT ton1.Q;
