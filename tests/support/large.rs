//! Programs of any size, in the shapes that strain a compiler.

pub struct Shape {
    pub name: &'static str,
    pub program: fn(usize) -> String,
    /// The last line that it prints.
    pub answer: fn(usize) -> usize,
}

/// The program's text up to its last expression: an input `x` that is 1, and a line for each `i` from 1.
fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    "input x : num = 1;\n".to_owned() + &(1..=count).map(line).collect::<String>()
}

pub const SHAPES: [Shape; 9] = [
    Shape { name: "a long sum", program: |n| lines(n, |_| "x + ".into()) + "0", answer: |n| n },
    Shape {
        name: "nested brackets",
        program: |n| lines(n, |_| "succ (".into()) + "x" + &")".repeat(n),
        answer: |n| n + 1,
    },
    Shape {
        name: "nested lets",
        program: |n| {
            lines(n, |i| format!("let a{i} be {} + x in\n", earlier("a", i, "x"))) + &format!("a{n}")
        },
        answer: |n| n + 1,
    },
    Shape {
        name: "nested conditionals",
        program: |n| lines(n, |i| format!("if x == -{i} then {i} else\n")) + "7",
        answer: |_| 7,
    },
    Shape {
        name: "a long conjunction",
        program: |n| {
            lines(n, |i| format!("{} x <= {i}", if i == 1 { "if" } else { " and" })) + " then 7 else 8"
        },
        answer: |_| 7,
    },
    Shape { name: "many items", program: |n| lines(n, |i| format!("x + {i};\n")), answer: |n| n + 1 },
    Shape {
        name: "many functions",
        program: |n| {
            lines(n, |i| format!("let f{i} y = {} (y + x);\n", earlier("f", i, ""))) + &format!("f{n} 0")
        },
        answer: |n| n,
    },
    Shape {
        name: "many values live at once",
        program: |n| {
            let sum: String = (1..=n).map(|i| format!("a{i} + ")).collect();
            let id = |i| if i == 1 { "let rec id n y = ifz n then y else id (n - 1) y in\n" } else { "" };
            lines(n, |i| format!("{}let a{i} be id x {i} in\n", id(i))) + &sum + "0"
        },
        answer: |n| n * (n + 1) / 2,
    },
    Shape {
        name: "a long list",
        program: |n| {
            let elements: String = (1..=n).map(|i| format!(", {i}")).collect();
            lines(0, |_| String::new())
                + &format!(
                    "let rec length xs = case xs {{ [] => 0 | _ :: r => 1 + length r }};\nlength [x{elements}]"
                )
        },
        answer: |n| n + 1,
    },
];

fn earlier(name: &str, index: usize, first: &str) -> String {
    if index == 1 { first.into() } else { format!("{name}{}", index - 1) }
}
