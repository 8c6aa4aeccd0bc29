(* Every fourth part is pushed off for a sample. *)
ctu1(CU := parts_eye, R := ctu1.Q, PV := 4);
tp1(IN := ctu1.Q, PT := T#600ms);
pusher := tp1.Q;
