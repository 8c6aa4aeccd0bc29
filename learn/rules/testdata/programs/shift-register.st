(* A bad part is pushed off three stations after the test. *)
press(CLK := parts_index);
IF press.Q THEN reject := flag2; flag2 := flag1; flag1 := switch_bad; END_IF;
