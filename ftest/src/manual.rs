//! The manual. Start with [`cases`].

// The project's own tests compile the examples, with the crates that they need.
macro_rules! pages {
    ($($page:ident)*) => {$(
        // The first definition of a link wins, so these take the place of a page's links to files.
        #[doc = concat!("The manual's page on ", stringify!($page), ".")]
        #[doc = ""]
        #[doc = "[Cases]: crate::manual::cases"]
        #[doc = "[Editors]: crate::manual::editors"]
        #[doc = "[Names]: crate::manual::names"]
        #[doc = "[Recipes]: crate::manual::recipes"]
        #[doc = "[Rows]: crate::manual::rows"]
        #[doc = ""]
        #[doc = include_str!(concat!("../docs/", stringify!($page), ".md"))]
        pub mod $page {}
    )*};
}

pages!(attributes auto cases editors migrating names recipes rows);
