(* A bad part is pushed off three stations after the test. *)
press(CLK := parts_index);
IF press.Q THEN flag3 := flag2; flag2 := flag1; flag1 := parts_bad; END_IF;
reject := flag3 AND parts_index;
