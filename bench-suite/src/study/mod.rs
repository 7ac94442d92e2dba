//! Fixed sets of comparisons, which write their own tables and plots.
