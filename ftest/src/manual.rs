//! The manual. The [guide](crate) comes first, [`cases`] says what to write for each kind of test, and
//! [`troubleshooting`] explains the messages.

// The project's own tests compile the examples, with the crates that they need.
macro_rules! pages {
    ($($page:ident)*) => {$(
        #[doc = concat!("The manual's page on ", stringify!($page), ".")]
        ///
        #[doc = include_str!("../docs/links.txt")]
        #[doc = include_str!(concat!("../docs/", stringify!($page), ".md"))]
        pub mod $page {}
    )*};
}

pages!(attributes auto cases editors migrating names recipes rows strict troubleshooting);
