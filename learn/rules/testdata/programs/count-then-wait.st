(* A count that no output shows starts a delay, while parts keep coming. *)
ctu1(CU := parts_eye, R := button_clear, PV := 3);
ton1(IN := ctu1.Q, PT := T#4200ms);
call := ton1.Q;
