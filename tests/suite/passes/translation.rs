//! What the translation to Cranelift IR leaves out of a loop that looks up a key.

use crate::support::bigstep;

const SEARCH: &str = r#"
data value = Number num | Pair value value;
data env = Empty | Bind str value env;
input key : str = "a long name";
let rec find name env = case env {
  Empty => error | Bind other value rest => if other == name then value else find name rest };
let rec all names env = case names { [] => [] | name :: rest => find name env :: all rest env };
let env = Bind key (Number 1) Empty;
(all [key] env, env)"#;

/// The Cranelift IR of a function of `SEARCH`.
fn translated(name: &str) -> String {
    let listing = bigstep(&["emit", "clif", "-e", SEARCH]).success();
    let (_, from_start) =
        listing.split_once(&format!("\n; small.{name}.")).expect("there is such a function");
    from_start.split_once("\n}").expect("it has an end").0.into()
}

#[test]
fn a_string_in_a_field_is_compared_without_a_call_that_takes_registers() {
    let find = translated("find");
    assert!(find.contains("preserving_order") && !find.contains("bigstep_order"), "{find}");
}

#[test]
fn a_value_that_must_be_an_object_is_counted_without_a_test() {
    // Only the two names are tested: one `band` combines them, and one takes the pointer bit.
    assert_eq!(translated("find").matches(" = band").count(), 2);
}

#[test]
fn the_stack_is_not_checked_for_a_callee_that_calls_no_other() {
    assert_eq!(translated("all_into").matches("get_stack_pointer").count(), 0);
    assert_eq!(translated("all").matches("get_stack_pointer").count(), 1);
}
