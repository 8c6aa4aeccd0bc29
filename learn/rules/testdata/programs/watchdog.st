(* A jam stops the belt if no part passes for a while. *)
ton1(IN := belt AND NOT parts_eye, PT := T#3s);
jam := (ton1.Q OR jam) AND NOT button_reset;
belt := (button_start OR belt) AND NOT button_stop AND NOT jam;
