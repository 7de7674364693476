// From text to tokens to a tree, by recursive descent, and then to a number.
input text : str = "2 * (3 + 4) - 10";

data token = Numeral num | Sign str;
data expression = Literal num | Operation str expression expression;
// What has been read, and the tokens after it.
type parsed = expression * list token;

let is_digit (character : str) : bool = ord character >= ord "0" and ord character <= ord "9";

let rec tokenise (characters : list str) : list token = case characters {
    [] => []
  | " " :: rest => tokenise rest
  | first :: rest => if is_digit first then numeral 0 characters else Sign first :: tokenise rest
}
and numeral (sofar : num) (characters : list str) : list token = case characters {
    [] => [Numeral sofar]
  | first :: rest =>
      if is_digit first then numeral (10 * sofar + ord first - ord "0") rest
      else Numeral sofar :: tokenise characters
};

// Operands with any of these signs between them, grouped to the left.
let chain (signs : list str) (operand : list token -> parsed) (tokens : list token) : parsed =
  let rec extend (left, rest) = case rest {
      Sign sign :: after =>
        if member sign signs then let (right, rest) = operand after in extend (Operation sign left right, rest)
        else (left, rest)
    | _ => (left, rest)
  } in
  extend (operand tokens);

let rec terms (tokens : list token) : parsed = chain ["+", "-"] factors tokens
and factors (tokens : list token) : parsed = chain ["*"] atom tokens
and atom (tokens : list token) : parsed = case tokens {
    Numeral n :: rest => (Literal n, rest)
  | Sign "(" :: inside => case terms inside {
        (inner, Sign ")" :: rest) => (inner, rest)
      | _ => error "expected a closing bracket"
    }
  | _ => error "expected a number or an opening bracket"
};

let parse (text : str) : expression = case terms (tokenise (explode text)) {
    (whole, []) => whole
  | _ => error "expected the end of the text"
};

let rec evaluate (expression : expression) : num = case expression {
    Literal n => n
  | Operation "+" left right => evaluate left + evaluate right
  | Operation "-" left right => evaluate left - evaluate right
  | Operation _ left right => evaluate left * evaluate right
};

test tokenise (explode "12+3") == [Numeral 12, Sign "+", Numeral 3];
test evaluate (parse "10 - 3 - 2") == 5;
test evaluate (parse "1 + 2 * 3") == 7;

{tree = parse text, value = evaluate (parse text)}
