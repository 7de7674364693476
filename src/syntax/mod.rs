//! Reading and printing the three notations.
