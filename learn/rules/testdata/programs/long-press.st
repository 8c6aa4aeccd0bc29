(* A short press toggles the lamp on release; a long one switches it off. *)
ton1(IN := button_key, PT := T#800ms);
IF flag1 AND NOT button_key AND NOT flag2 THEN lamp := NOT lamp; END_IF;
IF ton1.Q THEN lamp := FALSE; END_IF;
flag1 := button_key;
flag2 := ton1.Q;
