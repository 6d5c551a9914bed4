(* Runs an extracted checker once, on the kind, the claim and the steps of a certificate.

   It prints one line: "valid" and the statement, or "rejected", the position of the step (-1 for
   none) and the reason. The statement is made from the very values that the checker was given. *)
let () =
  (* A large young generation: the checkers make many lists that die at once. *)
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 20; space_overhead = 200 };
  match Input.word () with
  | "tree" -> Trees.run ()
  | "duals" -> Duals.run ()
  | other -> failwith ("not a kind: " ^ other)
