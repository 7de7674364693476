/* A variant whose cases hold records. */

Shape = <square:{side:Nat}, box:{width:Nat, height:Nat}>;

width = lambda shape:Shape.
  case shape of
    <square=s> ==> s.side
  | <box=b> ==> b.width;

width (<box={width=3, height=4}> as Shape);
