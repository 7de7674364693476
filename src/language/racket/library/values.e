// The one type of all untyped values (PFPL, chapter 22), and the plainest functions on it.
//
// The optimiser may copy or merge data, so a value whose identity `eq?` can see has a *stamp* as its first field.
// `link.rs` drops each arm for a constructor that the program never builds. So a program without floats, say, has no
// code for them.

// A map from numbers that are not negative. See `tables.e`.
data table 'a = Empty | Leaf num 'a | Branch (table 'a) (table 'a) (table 'a) (table 'a);

// A symbol that is `Plain` is known to be written as its name. Any other may need bars.
data spelling = Plain | Doubtful;

// A long string gets an array of its characters when it is first indexed.
data index = Short | Long (ref (array num));

data exception = ProgramError | UserError | Violation | ZeroDivisor | Failure;

data dynamic =
    Integer num
  | Fraction num num                           // in lowest terms, with a denominator above 1
  | Float num                                  // its 64 bits
  | Boolean bool
  | Character num
  | Null unit
  | Void unit
  | Eof unit
  | Symbol num str spelling                    // the hash of its name, or a negative stamp if `gensym` made it
  | String num str index
  | Cons num dynamic dynamic                   // a pair that starts a list
  | Pair num dynamic dynamic                   // any other pair
  | Instance num num dynamic dynamic dynamic   // the number of its variant, and its fields: see `fields`
  | Procedure num str code                     // with its name, which may be empty
  | Box num access (ref dynamic)
  | Vector num access (array dynamic)
  | Hash num access (ref (num * table (list (dynamic * dynamic))))
  | Set dynamic                                // see `sets.e`
  | Tuple num (list dynamic)                   // plait's
  | SExp num dynamic                           // plait's
  | Exception num exception str
  | Contract num bool (num -> dynamic -> bool) (num -> dynamic -> dynamic)   // see `contracts.e`
  | Values (list dynamic)                      // the results of a call that has none, or several
  | Link (ref dynamic)                         // stands in a field that is assigned, or that closes a cycle
  | Text str                                   // from here on, the core's own values: see `untyped.e`
  | Function (dynamic -> dynamic)
  | Cell (ref dynamic)
  | Row (array dynamic)
  | Data num num (list dynamic)

// Each kind of function is first given the place of the call, for its faults. `Any` has the least and the most
// arguments.
and code =
    Zero (num -> dynamic)
  | One (num -> dynamic -> dynamic)
  | Two (num -> dynamic -> dynamic -> dynamic)
  | Three (num -> dynamic -> dynamic -> dynamic -> dynamic)
  | Any num (option num) (num -> list dynamic -> dynamic)
  | Parameter (ref dynamic)

and access = Mutable | Immutable | Checked dynamic access;

// The prelude copies a function that can fail for each use of it. These uses are then the only ones.
let ord (c : str) : num = ord c;
let chr (c : num) : str = chr c;
let pow (n : num) (k : num) : num = pow n k;
let nth (xs : list 'a) (index : num) : 'a = nth xs index;

// Stamps count up from 1. The negative ones are for what the translation numbers itself.
let last_stamp = ref 0;
let stamp (_ : unit) : num = setbox last_stamp (!last_stamp + 1);

// The stamp of a value that holds others, or else 0.
let stamp_of (v : dynamic) : num = case v {
    Cons s _ _ => s | Pair s _ _ => s | Instance s _ _ _ _ => s | Box s _ _ => s | Vector s _ _ => s
  | Set (Hash s _ _) => s
  | Hash s _ _ => s | Tuple s _ => s | SExp s _ => s | _ => 0
};

let follow (v : dynamic) : dynamic = case v { Link cell => !cell | _ => v };

let null : dynamic = Null ();
let void : dynamic = Void ();
let yes : dynamic = Boolean true;
let no : dynamic = Boolean false;
let eof : dynamic = Eof ();

let truthy (v : dynamic) : bool = case v { Boolean b => b | _ => true };

let short_string = 64;
let of_text (text : str) : dynamic =
  String (stamp ()) text (if |text| <= short_string then Short else Long (ref (to_array [])));

let hash_range = 1000000007;
let hash_of_text (text : str) : num =
  foldl (fun (sofar : num) (c : str) => (sofar * 31 + ord c) % hash_range) 0 (explode text);
let symbol (name : str) : dynamic = Symbol (hash_of_text name) name Doubtful;

let rec of_list (xs : list dynamic) : dynamic = case xs { [] => null | x :: rest => Cons (stamp ()) x (of_list rest) };
let rec items (v : dynamic) : list dynamic = case v { Cons _ x rest => x :: items rest | _ => [] };

let is_list (v : dynamic) : bool = case v { Null _ => true | Cons _ _ _ => true | _ => false };
let cons (a : dynamic) (b : dynamic) : dynamic = if is_list b then Cons (stamp ()) a b else Pair (stamp ()) a b;

let halves (v : dynamic) : option (dynamic * dynamic) = case v {
    Cons _ a b => Some (a, b)
  | Pair _ a b => Some (follow a, follow b)
  | _ => None
};

// Variants and structs. The number of an opaque struct is negative.

// A list `(number name fields)` for each.
let variants : ref (list dynamic) = ref [];
let declare_variants (more : dynamic) : unit = variants := append (items more) !variants;

let rec variant_in (all : list dynamic) (wanted : num) : str * num = case all {
    [] => ("", 0)
  | one :: rest => case items one {
        [Integer number, String _ name _, Integer count] =>
          if number == wanted then (name, count) else variant_in rest wanted
      | _ => variant_in rest wanted
    }
};

// An instance has room for three fields. If there are more, the third place holds another instance with the rest.
let rec first_fields (count : num) (v : dynamic) : list dynamic = case v {
    Instance _ _ a b c => if count <= 3 then take count [a, b, c] else a :: b :: first_fields (count - 2) c
  | _ => []
};

let fields (v : dynamic) : list dynamic = case v {
    Instance _ number _ _ _ => first_fields (snd (variant_in !variants number)) v
  | _ => []
};

let is_variant (first : num) (last : num) (v : dynamic) : bool =
  case v { Instance _ number _ _ _ => first <= number and number <= last | _ => false };

// Tests of type

let is_number (v : dynamic) : bool = case v { Integer _ => true | Fraction _ _ => true | Float _ => true | _ => false };
let is_exact_integer (v : dynamic) : bool = case v { Integer _ => true | _ => false };
let is_natural (v : dynamic) : bool = case v { Integer n => n >= 0 | _ => false };
let is_counting (v : dynamic) : bool = case v { Integer n => n > 0 | _ => false };
let is_boolean (v : dynamic) : bool = case v { Boolean _ => true | _ => false };
let is_false (v : dynamic) : bool = not (truthy v);
let negation (b : bool) : bool = not b;
let is_character (v : dynamic) : bool = case v { Character _ => true | _ => false };
let is_null (v : dynamic) : bool = case v { Null _ => true | _ => false };
let is_void (v : dynamic) : bool = case v { Void _ => true | _ => false };
let is_eof (v : dynamic) : bool = case v { Eof _ => true | _ => false };
let is_symbol (v : dynamic) : bool = case v { Symbol _ _ _ => true | _ => false };
let is_string (v : dynamic) : bool = case v { String _ _ _ => true | _ => false };
let is_pair (v : dynamic) : bool = case v { Cons _ _ _ => true | Pair _ _ _ => true | _ => false };
let is_box (v : dynamic) : bool = case v { Box _ _ _ => true | _ => false };
let is_vector (v : dynamic) : bool = case v { Vector _ _ _ => true | _ => false };
let is_hash (v : dynamic) : bool = case v { Hash _ _ _ => true | _ => false };
let is_struct (v : dynamic) : bool =
  case v { Instance _ number _ _ _ => number >= 0 | Exception _ _ _ => true | _ => false };
let is_procedure (v : dynamic) : bool =
  case v { Procedure _ _ _ => true | Contract _ is_flat _ _ => is_flat | _ => false };

let identity (v : dynamic) : dynamic = v;
let ignore_all (rest : list dynamic) : unit = ();
