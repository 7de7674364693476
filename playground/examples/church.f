/* Numbers as functions. Step through the last line. */

zero = lambda s. lambda z. z;
next = lambda n. lambda s. lambda z. s (n s z);
add = lambda m. lambda n. m next n;
number = lambda n. n (lambda x. succ x) 0;

number (add (next zero) (next (next zero)));
