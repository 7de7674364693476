//! A table that its clones share. The prompt keeps what is defined in these, so that trying an entry on a copy costs
//! no more after a thousand entries than after one.

use rustc_hash::FxBuildHasher;

pub type PersistentMap<K, V> = imbl::GenericHashMap<K, V, FxBuildHasher, imbl::shared_ptr::DefaultSharedPtr>;
