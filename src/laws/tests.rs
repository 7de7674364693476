//! The checks find nothing wrong with the books, and do find what is planted.
