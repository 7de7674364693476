//! Derivation trees and their renderers.
