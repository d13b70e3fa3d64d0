//! Words that cannot be plain identifiers.

crate::guess::word_lists! {
    /// These are keywords in every edition.
    is_keyword:
        as break const continue crate else enum extern false fn for if impl in let loop match mod
        move mut pub ref return self static struct super trait true type unsafe use where while;
    /// These are keywords in some editions, or are kept for a future one.
    is_reserved:
        abstract async await become box do dyn final gen macro override priv try typeof unsized
        virtual yield;
}
