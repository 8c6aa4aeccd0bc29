(* Three trips lock the drive out until it is reset. *)
ctu1(CU := button_trip AND drive, R := button_reset AND locked, PV := 3);
locked := ctu1.Q;
tof1(IN := button_trip, PT := T#2s);
drive := switch_run AND NOT tof1.Q AND NOT locked;
