//! The manual. Start with [`cases`].

// The project's own tests compile the examples, with the crates that they need.
macro_rules! pages {
    ($($page:ident)*) => {$(
        // The first definition of a link wins, so these take the place of a page's links to files.
        #[doc = concat!("The manual's page on ", stringify!($page), ".")]
        ///
        /// [Attributes]: crate::manual::attributes
        /// [Auto]: crate::manual::auto
        /// [Cases]: crate::manual::cases
        /// [Editors]: crate::manual::editors
        /// [Names]: crate::manual::names
        /// [Recipes]: crate::manual::recipes
        /// [Rows]: crate::manual::rows
        ///
        #[doc = include_str!(concat!("../docs/", stringify!($page), ".md"))]
        pub mod $page {}
    )*};
}

pages!(attributes auto cases editors migrating names recipes rows);
