// Edit, and the panes follow.
data shape = Square num | Box num num;

let area shape = case shape {
    Square side => side * side
  | Box width height => width * height
};

input n : num = 4;

area (Square (n + 1))
