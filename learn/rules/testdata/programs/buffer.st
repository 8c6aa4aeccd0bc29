(* A stock that counts in before it counts out, unlike a CTUD. *)
press1(CLK := parts_in);
press2(CLK := parts_out);
IF press1.Q AND number < 5 THEN number := number + 1; END_IF;
IF press2.Q AND number > 0 THEN number := number - 1; END_IF;
full := number = 5;
low := number < 2;
