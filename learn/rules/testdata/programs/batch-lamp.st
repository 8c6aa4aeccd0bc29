(* A count that only arms: the next button press sets the lamp. *)
ctu1(CU := parts_eye, R := button_clear, PV := 5);
lamp := (ctu1.Q AND button_check OR lamp) AND NOT button_off;
