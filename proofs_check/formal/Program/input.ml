(* Numbers and lists, as the package `translation` writes them. *)
let show = Big_int_Z.string_of_big_int
let word () = Scanf.scanf " %s" Fun.id
let small () = int_of_string (word ())

(* Extraction turns nat into an integer type, so no negative number may get in. *)
let natural_of text =
  let value = Big_int_Z.big_int_of_string text in
  if Big_int_Z.sign_big_int value < 0 then failwith "a negative number" else value

let natural () = natural_of (word ())
let integer () = Big_int_Z.big_int_of_string (word ())
let array item = Array.init (small ()) (fun _ -> item ())
let list item = Array.to_list (array item)

(* The items that are left. Each begins with a word, which [item] is given. *)
let until_the_end item =
  let rec after earlier =
    match word () with "" -> List.rev earlier | first -> after (item first :: earlier)
  in
  after []
