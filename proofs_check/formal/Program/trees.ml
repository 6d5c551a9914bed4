(* Reads a certificate of trees, and prints what the verified checker says of it. *)
open Verified
open Input

let bound () = match word () with "-1" -> None | text -> Some (natural_of text)
let set () = list natural

let span () =
  let slack = natural () in
  let low = natural () in
  { slack; low; high = bound () }

let range () =
  let range_span = span () in
  { range_span; index = natural () }

(* The r-subsets of 0, ..., n - 1 in lexicographic order. *)
let all_sets r n =
  let found = ref [] in
  let rec extend missing least set =
    if missing = 0 then found := set :: !found
    else
      for x = least to n - missing do
        extend (missing - 1) (x + 1) (Big_int_Z.big_int_of_int x :: set)
      done
  in
  extend r 0 [];
  Array.of_list (List.rev !found)

let pairs sets =
  let numbered () = (Lazy.force sets).(small ()) in
  let first = array numbered in
  let second = array numbered in
  let pair i amount = { first_set = first.(i); second_set = second.(i); amount } in
  Array.to_list (Array.mapi pair (array natural))

(* Reads one step for this r and k, given its first word. *)
let step_reader r k =
  let sets = lazy Big_int_Z.(all_sets (int_of_big_int r) (int_of_big_int (mult_big_int r k))) in
  function
  | "Tree" -> Tree (list range)
  | "Split" -> Split (set ())
  | "Cut" ->
      let member = set () in
      Cut (member, list set)
  | "Pairs" ->
      let copies = natural () in
      let beside = list set in
      Pairs (copies, beside, pairs sets)
  | "Leaf" -> Leaf
  | other -> failwith ("not a step: " ^ other)

let reason = function
  | Misplaced -> "not a step that can stand here"
  | BadRange -> "a tree needs ranges, each with t < rk - r, rk <= least d <= largest d, 1 <= i <= r"
  | BadSet -> "the set is not an increasing list of r elements up to rk"
  | BadBeside -> "the sets beside are not all known to be in G, or leave no room for the copies"
  | FalseCut -> "false cut: the sets make no matching"
  | NotOneCase -> "pairs need a tree for one single case"
  | FalsePair -> "false pair: it makes no matching, has no positive amount or uses the top set"
  | HeavyLeaf -> "the leaf is too heavy, or its pairs put too much on a set"

let describe { slack; low; high } =
  match high with
  | Some high -> Printf.sprintf "t = %s, %s <= d <= %s" (show slack) (show low) (show high)
  | None -> Printf.sprintf "t = %s, d >= %s" (show slack) (show low)

let run () =
  let r = natural () in
  let k = natural () in
  let cases = match list span with [] -> None | spans -> Some spans in
  match check r k cases (until_the_end (step_reader r k)) with
  | Accepted ->
      Printf.printf "valid Conjecture 1 holds for s - t = %s, k = %s and %s\n" (show r) (show k)
        (match cases with
        | None -> "every d and t"
        | Some spans -> String.concat "; " (List.map describe spans))
  | Rejected (position, why) -> Printf.printf "rejected %s %s\n" (show position) (reason why)
  | BadClaim -> print_endline "rejected -1 the claim needs r >= 1 and k >= 2"
  | OpenBranch -> print_endline "rejected -1 a branch is still open"
  | Uncovered gap ->
      Printf.printf "rejected -1 no tree covers t = %s, d = %s\n" (show gap.slack) (show gap.low)
