(* Reads a certificate of duals, and prints what the verified checker says of it. *)
open Verified
open Input

let cell () =
  let place = natural () in
  (place, natural ())

let bounds () =
  let size = natural () in
  let width = natural () in
  let column = natural () in
  let depth = natural () in
  let low = integer () in
  ((((size, width), column), depth), (low, integer ()))

let change set () =
  let move amount =
    let source = set () in
    Move (amount, source, set ())
  in
  match word () with
  | "Price" ->
      let amount = integer () in
      Price (amount, list set)
  | "Part" -> move (Some (integer ()))
  | "Rest" -> move None
  | other -> failwith ("not a change: " ^ other)

let case_step set = function
  | "SplitMember" -> SplitMember (set ())
  | "SplitBelow" ->
      let low = cell () in
      SplitBelow (low, cell ())
  | "CutOut" ->
      let first = set () in
      CutOut (first, list set)
  | "NoBoard" -> NoBoard
  | "Bound" ->
      let candidate = natural () in
      let far = list (change set) in
      Bound (candidate, far, list (change set))
  | other -> failwith ("not a step: " ^ other)

let step r set = function
  | "Small" ->
      let k = natural () in
      let tree_step = Trees.step_reader r k in
      Small (k, list (fun () -> tree_step (word ())))
  | "Begin" ->
      let bracket_name = list natural in
      let bracket_scale = integer () in
      let far_end = list bounds in
      Begin { bracket_name; bracket_scale; far_end; near_end = list bounds }
  | other -> OnCase (case_step set other)

let reason = function
  | OutOfPlace -> "not a step that can stand here"
  | FalseTrees -> "the trees do not prove this k for every d and t"
  | BadPair -> "a split on the order needs two different points"
  | NoMatching -> "these are not r + 1 disjoint sets"
  | NotInside -> "the other sets are not all known to be members"
  | NotEmpty -> "the case is not shown to be empty"
  | Impossible -> "a set of impossible shape is not known to be out"
  | FalseDual -> "a dual has a false matching or move, or leaves an excess"

let run () =
  let r = natural () in
  let least_k = natural () in
  let tail = natural () in
  let sets = array (fun () -> list cell) in
  let set () = sets.(small ()) in
  match check_duals r least_k tail (until_the_end (step r set)) with
  | EveryK ->
      Printf.printf "valid Conjecture 1 holds for s - t = %s and every k, d and t\n" (show r)
  | Refused (position, why) -> Printf.printf "rejected %s %s\n" (show position) (reason why)
  | BadHeader -> print_endline "rejected -1 the claim needs 2 <= r < least_k"
  | OpenCase -> print_endline "rejected -1 a branch is still open"
  | SmallLeft k -> Printf.printf "rejected -1 no trees cover k = %s\n" (show k)
  | CornerLeft t -> Printf.printf "rejected -1 no bracket holds some weighting of t = %s\n" (show t)
  | TailLeft -> Printf.printf "rejected -1 no bracket holds the weighting of t >= %s\n" (show tail)
