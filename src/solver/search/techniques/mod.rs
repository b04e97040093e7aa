//! The list of techniques. Each is a file of its own, and knows none of the others.

use super::technique::Technique;
use crate::solver::stats::MAX_TECHNIQUES;

/// Declares the files, and a value that holds one technique from each.
macro_rules! techniques {
    ($($file:ident::$name:ident,)*) => {
        $(mod $file;)*

        /// The number of techniques.
        const COUNT: usize = [$(stringify!($file)),*].len();

        /// The techniques of one search, with what each keeps between its turns.
        #[derive(Default)]
        pub struct Techniques {
            $($file: $file::$name,)*
        }

        impl Techniques {
            /// All of them, in the order of the list.
            pub fn all(&mut self) -> [&mut dyn Technique; COUNT] {
                [$(&mut self.$file),*]
            }
        }
    };
}

// The order matters only for shortcuts, for follow-ups, and between equal quotes.
techniques! {
    circuit::CircuitRun,
    repair::Repairing,
    routing::Routing,
    lanes::Lanes,
    neighbourhood::Narrowing,
    sampling::Sampling,
    degree::Degree,
    first_tree::FirstTree,
    guided_tree::GuidedTree,
    perturbed_tree::PerturbedTree,
    annealing::Anneal,
    local_search::LocalSearch,
    recombination::Recombination,
    shortlist::Shortlist,
    distance::Distance,
    detours::Detours,
    domination::Domination,
    replacement::Replacement,
    contraction::Contraction,
    ascent::Ascents,
    relaxation::Relaxing,
    fixing::Fixing,
    extension::Extension,
    blocks::Splitting,
    windows::Windows,
    subsets::SubsetRuns,
    decomposition::Decomposing,
    treewidth::Treewidth,
    mending::Mending,

    branching::Branching,
}

// The statistics also have rows for what runs outside the search.
const _: () = assert!(COUNT + 2 <= MAX_TECHNIQUES);
