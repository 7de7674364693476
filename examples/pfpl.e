// Harper's language E: numbers, strings and let.

let x be 1 + 2 in x + 3 + 4;
let greeting be "hello, " ^ "world" in |greeting| * 2;
ifz 7 / 8 then "rounds toward zero" else error
