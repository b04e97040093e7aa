//! Every threshold and rate by which the solver decides what to run, each with its reason.
//!
//! None of them can make an answer wrong. Work is in the units of the budget, about a nanosecond
//! each. A name that ends in `_WORK` is per vertex and edge of the graph, unless it says otherwise.

// The shortcuts.

/// The unguided DP over subsets runs for up to what its guided form takes on few terminals.
pub const NEARBY_WORK: u64 = 400;
/// It tries up to this many terminals. Its first step alone may search the whole graph.
pub const NEARBY_TERMINALS: usize = 64;
/// A first solve has paid for the whole graph anyway, so it tries only what is sure to be quick.
pub const COLD_TERMINALS: usize = 4;
/// The guided form runs for up to what presolve's first round would take, for up to this many
/// terminals. With more it seldom ends in that time.
pub const GUIDED_WORK: u64 = 400;
pub const GUIDED_TERMINALS: usize = 16;
/// Either reviews this often whether it can end in time, and discounts its own forecast by this
/// factor, since later sets have fewer labels.
pub const NEARBY_REVIEWS: u64 = 16;
pub const NEARBY_OPTIMISM: u64 = 2;
/// A net of up to this many terminals goes to the DP in lanes. With more, the search on its neighbourhood is
/// faster.
pub const LANE_PINS: usize = 12;
/// Without landmarks it needs this many. With fewer, its window is no smaller than what the general form labels.
pub const UNGUIDED_LANE_PINS: usize = 6;
/// It may take as long as the unguided general form, but in all between these two. A net that needs more spans
/// much of a large graph, where the guided general form prunes far better.
pub const LEAST_LANES_TOTAL: u64 = 2_000_000;
pub const MOST_LANES_TOTAL: u64 = 12_000_000;
/// For the same reason, it takes a reduced graph only up to this many vertices.
pub const LANE_VERTICES: usize = 4000;
/// On a reduced graph, pruning is expected to spare all but one part in this many of its work.
pub const LANES_OPTIMISM: u64 = 2;
/// Landmarks are found after at least this many nets under the same weights, once those have taken this many
/// times the work of finding them. After a round of nets that has, they are found at once in the next.
pub const LANDMARK_NETS: u64 = 32;
pub const LANDMARK_PAYMENT: u64 = 2;
/// A net would have taken this many times the work without them.
pub const LANDMARK_GAIN: u64 = 2;
/// Weights that rise leave them valid, but weaker. They are then renewed after this many times their work.
pub const LANDMARK_RENEWAL: u64 = 16;
/// A graph of this many vertices and edges, with this many vertices for each target, may be cut down to their
/// neighbourhood. That may have one part in this many of its size.
pub const NARROWED_GRAPH: usize = if cfg!(test) { 100 } else { 10_000 };
pub const VERTICES_PER_TARGET: usize = if cfg!(test) { 10 } else { 100 };
pub const NEIGHBOURHOOD_SHARE: usize = if cfg!(test) { 1 } else { 3 };
/// Its first radius is this many times that at which the searches from the targets meet.
pub const FIRST_RADIUS: u64 = 2;
/// A solve that was stopped without a tree may take this much more to route one.
pub const LAST_ROUTE_WORK: u64 = 10;
/// The DP over subsets meets each tree several times, so it keeps this many for each column.
pub const ENDINGS_PER_COLUMN: usize = 16;
/// A problem that took less than this to solve is not worth repairing.
pub const REPAIR_WORK: u64 = 100;
/// An earlier tree is repaired by up to this many paths. With more, little is left of it.
pub const REPAIRED_PATHS: usize = 8;
/// From this many vertices and edges on, a first solve does not look at the width before presolve. That
/// takes about as long as the DP may, and nearly all such graphs are too wide.
pub const GLANCED_GRAPH: usize = 1000;
/// With presolve off, the DP runs on the graph as given up to this predicted work in all. Beyond it,
/// bounds are worth computing first.
pub const DIRECT_TOTAL: u64 = 200_000_000;
/// With presolve off, bounds do not repay their cost below this.
pub const BOUNDS_WORK: u64 = 1500;
/// With presolve on, the DP runs on the graph as given up to what the first reductions would cost.
pub const PRESOLVE_WORK: u64 = 250;
/// The same on a large graph, where the reductions miss the cache and the DP does not.
pub const LARGE_PRESOLVE_WORK: u64 = 2000;
/// The same once the program is paid for: presolve would also have to decompose and compile again.
pub const PREPARED_WORK: u64 = 400;
/// The same for a circuit, whose work is known and not predicted.
pub const CIRCUIT_WORK: u64 = 600;
/// Recording a circuit may take this many times the DP's predicted work, and this much more.
pub const RECORDING: (u64, u64) = (45, 20_000_000);
/// A circuit is used up to this many times the DP's predicted work: where it is large, the DP tends
/// to overrun its prediction too.
pub const LARGEST_CIRCUIT: u64 = 2;
/// In a batch, a circuit may be this many times larger. Fewer vectors than this are solved in turn.
pub const LANE_GAIN: u64 = 3;
pub const FEWEST_LANES: usize = 3;
/// Preparing for one solve takes this share of the DP's predicted work, and for many this multiple.
pub const PREPARING: (u64, u64) = (4, 20);
/// No search makes a DP affordable that is predicted to take this many times [`DIRECT_TOTAL`].
pub const BEYOND_PREPARING: u64 = 1000;

// The opening on a large graph.

/// From this many vertices and edges on, simplifying takes long enough for a caller to notice, so a
/// tree and a bound come first.
pub const LARGE_GRAPH: usize = 500_000;
/// From this many edges per vertex on, bounds come first on a graph of any size.
pub const DENSE_GRAPH: usize = 5;
/// So they do with up to this many targets, where the DP over subsets is no shortcut.
pub const FEW_TARGETS: usize = 16;
/// The opening ends at this gap, or at the caller's limit if that is lower. The rest of an ascent is
/// slower, and for an exact answer better spent after presolve.
pub const OPENING_GAP: f64 = 0.22;
/// It also ends once the ascent has stalled, or after this work: a few times what simplifying takes.
pub const OPENING_WORK: u64 = 600;
/// Its local search looks as far from a key path as its weight over this, where most of the gain is.
pub const OPENING_REACH: u64 = 3;
/// Its ascent pauses after this much, to let the scheduler see the bound.
pub const OPENING_TURN: u64 = 10;
/// Its cuts may grow this many percent beyond the next smallest, so that each is searched less often.
pub const OPENING_LEAD: u64 = 150;

// The scheduler.

/// Halving the gap counts for this much of halving the graph: it pays only through later fixing.
pub const GAP_WORTH: f64 = 0.5;
/// The same for halving the DP's predicted work, which may still be out of reach.
pub const PLAN_WORTH: f64 = 0.3;
/// A helper has the price 1 if it would gain this much with as much work as all have had so far.
pub const FAIR_GAIN: f64 = 0.25;
/// Even the best helper leaves the others some work.
pub const LOWEST_PRICE: f64 = 0.2;
/// A dozen helpers that gain nothing take a third of what one method gets.
pub const HIGHEST_PRICE: f64 = 32.0;
/// A proof is in sight while some method quotes less than this many times the work so far, or once the gap is this small.
pub const IN_SIGHT: u64 = 30;
pub const SMALL_GAP: f64 = 0.005;
/// Until then, a tireless helper has at most this price.
pub const TIRELESS_PRICE: f64 = 2.0;
/// The DP waits for the decomposition, so that must not wait long.
pub const HIGHEST_PLAN_PRICE: f64 = 12.0;
/// One turn without gain may be bad luck, so a price rises by no more than this factor at a time.
pub const PRICE_RISE: f64 = 3.0;
/// The price of the DP. It is below the other methods', since it alone knows when it will end.
pub const DP_PRICE: f64 = 0.5;
/// It is overdue once it quotes less than this many times all the work so far. It then waits only
/// for steps that are far cheaper, in case its prediction is too low.
pub const DP_PATIENCE: f64 = 1.5;
pub const OVERDUE_DP_PRICE: f64 = 0.1;
/// A method that the caller has forced starts this much sooner, as it is expected to suit the graph.
pub const FORCED_PRICE: f64 = 0.5;
/// The DP over subsets has the full price with this many terminals, or with one among this many vertices.
pub const MANY_TERMINALS: f64 = 40.0;
pub const CROWDED_TERMINALS: f64 = 25.0;
/// It halves with each so many terminals fewer, down to a floor: there reductions gain slowly, and one branch changes little.
pub const TERMINALS_PER_HALVING: f64 = 4.0;
pub const LOWEST_SUBSETS_PRICE: f64 = 0.06;
/// A DP that cannot pause is given up after this many times its quote. Most predictions are within that factor.
pub const DP_OVERRUN: f64 = 4.0;
/// That over a decomposition is given up sooner after what another method quotes, but not before this many times its own.
pub const LEAST_OVERRUN: f64 = 1.5;
/// A method that has begun waits for at most this many times its work so far, whatever it quotes.
pub const LONGEST_WAIT: f64 = 8.0;

/// A turn takes one part in this many of the work so far, which bounds how late a choice can be.
pub const TURNS_PER_DOUBLING: f64 = 8.0;
/// The shortest turn in all, which repays choosing it; and the longest, so that the log stays fresh.
pub const SHORTEST_TURN: u64 = 100_000;
pub const LONGEST_TURN: u64 = 200_000_000;
/// A search has errands from this work on, and sends one away if it is to take at least so much. Starting a thread
/// and copying the graph must not count beside it.
pub const ERRANDS_FROM: u64 = if cfg!(test) { 0 } else { 30_000_000 };
pub const SHORTEST_ERRAND: u64 = if cfg!(test) { 1 } else { 2_000_000 };

/// In a node, a helper is repeated only after this gain. Splitting the node gains about as much.
pub const NODE_GAIN: f64 = 0.15;
/// A node goes to a method that quotes at most this many times the work of the node itself.
pub const NODES_PER_METHOD: u64 = 4;

// What a turn of each technique is expected to take. These set the order of their first turns.

pub const EDIT_WORK: u64 = 10;
pub const DEGREE_WORK: u64 = 100;
pub const TREE_WORK: u64 = 50;
pub const LOCAL_SEARCH_WORK: u64 = 150;
pub const PERTURBED_WORK: u64 = 1500;
pub const RECOMBINATION_WORK: u64 = 500;
pub const SHORTLIST_WORK: u64 = 500;
pub const SELECTION_WORK: u64 = 20;
pub const STEINER_DISTANCES_WORK: u64 = 100;
pub const DISTANCE_WORK: u64 = 120;
/// Without a terminal, the distances gain little until fixing has found one. So they wait, and the ascent comes
/// this many times sooner.
pub const UNROOTED_DISTANCE_WORK: u64 = 400;
pub const UNROOTED_ASCENT_HASTE: u64 = 3;
pub const DETOUR_WORK: u64 = 300;
/// Far more than it takes: it finds little unless costs tie, and the distance tests have run.
pub const DOMINATION_WORK: u64 = 1000;
pub const REPLACEMENT_WORK: u64 = 130;
pub const CONTRACTION_WORK: u64 = 150;
pub const ASCENT_WORK: u64 = 60;
/// With more terminals, the gap that an ascent leaves is larger beside an edge, so fixing needs more
/// rounds. Up to this many terminals, each adds to its quote.
pub const ASCENT_TERMINALS: usize = 100;
pub const ASCENT_WORK_PER_TERMINAL: u64 = 6;
pub const FIXING_WORK: u64 = 100;
pub const EXTENSION_WORK: u64 = 2500;
/// The relaxation by cuts; and that by flows, for each vector and each vertex and edge.
pub const CUTS_WORK: u64 = 6000;
pub const FLOWS_WORK: u64 = 500;
pub const SPLITTING_WORK: u64 = 800;
pub const WINDOW_WORK: u64 = 1600;
/// Both come sooner where one vertex in this many is a terminal, and most of a sample of those are remote.
pub const EARLY_SPLITTING_WORK: u64 = 30;
pub const EARLY_WINDOW_WORK: u64 = 200;
pub const REMOTE_SHARE: usize = 6;
pub const REMOTE_SAMPLE: usize = 8;
pub const DECOMPOSITION_WORK: u64 = 200;
pub const SUBSETS_WORK: u64 = 300;
/// Each terminal starts a search of its own, and makes more sets likely.
pub const SUBSETS_WORK_PER_TERMINAL: u64 = 40;
/// Branching shows nothing before it has closed a few nodes.
pub const BRANCHING_WORK: u64 = 10_000;
pub const RELAXED_BRANCHING_WORK: u64 = 50_000;
pub const SPLIT_WORK: u64 = 10;

// Trees.

/// Growing the first tree is given up after this work, which is several searches of the whole graph.
pub const GROWTH_LIMIT: u64 = 250;
/// An arc that a dual solution has used up counts for one part in this many of its weight. It is not
/// free, so that the lighter of two such paths wins.
pub const SATURATED_DISCOUNT: u64 = 8;
/// The same for an arc that is wholly in the fractional tree, which is a better guide.
pub const FRACTIONAL_DISCOUNT: u64 = 64;
/// A perturbed weight is lowered by up to 2 to the minus this power. More gives useless trees.
pub const NOISE_BITS: u32 = 2;
/// It shuns one in this many vertices of the best tree, drawn from these. With `None` it ignores that
/// tree, which keeps the trees diverse.
pub const SHUNNED_ONE_IN: [Option<usize>; 6] = [None, None, Some(8), Some(16), Some(32), Some(64)];
/// The rest of the best tree counts for one part in this many of its weight.
pub const KEPT_DISCOUNT: u64 = 4;
/// Annealing is for graphs whose best tree has at most this many edges for each target. It cannot find long paths.
pub const ANNEALED_EDGES: f64 = 2.2;
/// Its first run has about a hundred sweeps. Each is longer than the last by a factor, up to a multiple of the first.
pub const ANNEALING_WORK: u64 = 2000;
pub const ANNEALING_GROWTH: f64 = 2.0;
pub const LONGEST_ANNEALING: f64 = 256.0;
/// Local search takes another pass if the last closed this share of the gap.
pub const LOCAL_SEARCH_GAIN: f64 = 0.15;
/// With gains, it waits for so many dual solutions. Most such graphs are settled sooner.
pub const DUALS_BEFORE_LOCAL_SEARCH: u32 = 8;
/// A sampled tree has weights that are lowered by up to 2 to the minus this power. Sampling ends after so many
/// trees that are of no use.
pub const SAMPLING_NOISE_BITS: u32 = 1;
pub const SAMPLING_MISSES: usize = 3;
/// Fewer trees than this seldom recombine to a better one.
pub const POOLED_TREES: usize = 3;
/// The shares from which on an edge of the fractional tree joins a recombination. Low ones give
/// better trees and wider graphs, so one is drawn each time.
pub const SUPPORT_SHARES: [f32; 4] = [0.3, 0.2, 0.1, 0.03];
/// A part with more than this share of the edges is no easier than the whole graph.
pub const WIDEST_PART: f64 = 0.9;

/// Subgraphs nest at most this deep, as each takes 7 KB of stack.
pub const DEEPEST_PART: u32 = 2;
/// The first shortlist has this many times the edges of a tree. Fewer seldom hold a better one.
pub const FIRST_SHORTLIST: f64 = 3.0;
/// None has more than this share of the edges, so that shortlists of shortlists soon end.
pub const LONGEST_SHORTLIST: f64 = 0.5;

// Bounds and reductions.

/// The lead of a cut in an ordinary ascent, in percent. More weakens the bound.
pub const ASCENT_LEAD: u64 = 25;

/// The relaxation goes by flows up to this many targets, and while it takes up to this many bytes. Its work grows with
/// the targets, and several times over once it has left the cache.
pub const FLOWS_TARGETS: usize = 128;
pub const FLOWS_BYTES: usize = 130_000_000;

/// A new relaxation may take this many series of steps in its first turn. It would else seem to gain nothing.
pub const FIRST_SERIES: u32 = 4;
/// The pieces that the extended test looks at per edge. More remove little more.
pub const PIECES: usize = 30;
/// Replacement looks near what has changed, and in one turn of this many at all vertices.
pub const REPLACEMENTS_PER_REVIEW: u32 = 8;
/// The least work for each edge of a block. Nearly all blocks are tiny, and need far less.
pub const BLOCK_WORK: u64 = 100_000;

// Windows.

/// The largest bag in the first windows, and in the last. Wider ones cost more than branching.
pub const FIRST_WINDOW: usize = 6;
pub const WIDEST_WINDOW: usize = 11;
/// The bags grow by one vertex after a turn that leaves this share of the graph.
pub const WINDOW_STALL: f64 = 0.93;
/// A turn ends after this many times its quote. Some graphs have only windows that are all boundary.
pub const WINDOW_OVERRUN: u64 = 4;
/// The fewest vertices inside. The other tests do better on a single one.
pub const SMALLEST_WINDOW: usize = 2;
/// This many share one program. Fewer do not repay compiling it, and more outgrow the cache.
pub const WINDOWS_AT_ONCE: usize = 16;
/// A turn has this many waves. Threads share the windows of one, and an overrun loses only the last.
pub const WINDOW_WAVES: usize = 6;
/// Tables are pruned from this size on, which is early: the rows that are left must be traced.
pub const WINDOW_ROWS: usize = 100;

// The DP over a decomposition.

/// A graph that has shrunk to this share may have a far better decomposition than its last.
pub const NEW_SHAPE: f64 = 0.8;
/// Restarts seldom beat the first order by more than this factor, so they wait until that is enough.
pub const GREATEST_GAIN: u64 = 300;
/// Restarts take at most one part in this many of the DP's predicted work, and at most this in all.
pub const RESTART_SHARE: u64 = 6;
pub const MOST_RESTARTING: u64 = 600_000_000;

/// Each run that was given up multiplies the next quote by this, so all cost little beside the last.
pub const CAUTION: u64 = 6;
/// From this predicted work on, it pays to compute what pruning needs.
pub const HEAVY_DP: u64 = 3000;
/// Smaller tables are not worth pruning.
pub const PRUNED_ROWS: usize = 3000;

// The methods that work on a copy of the graph.

/// They start afresh once the graph or the gap has shrunk to this share.
pub const FRESH_START: f64 = 0.7;
/// Depth first, the hardest nodes close first, so the share that is closed overstates what is left
/// by about this factor.
pub const BRANCHING_OPTIMISM: f64 = 8.0;
/// Nodes are searched in waves, which threads share. A wave has a node for each so many that were visited,
/// up to a limit: none of them can use a tree that another finds.
pub const VISITS_PER_WAVE: usize = 4;
pub const WIDEST_WAVE: usize = 8;
/// Nodes keep the relaxation if it has closed this many times the gap that is left.
pub const STRONG_RELAXATION: f64 = 0.5;
/// Without a relaxation, each arc of a heuristic tree counts as this much of a fractional tree.
pub const TREE_SHARE: f32 = 0.1;
/// The doubt about a vertex that is in no tree, so that other criteria still tell such ones apart.
pub const LEAST_DOUBT: f32 = 0.01;
/// Added to the degree of a vertex to branch on, so that only high degrees matter.
pub const DEGREE_BIAS: f32 = 10.0;

// Bounds for each edge.

/// The roots of the dual ascents. Each bounds other edges best, and a fifth adds little.
pub const BOUNDING_ROOTS: usize = 4;
/// The work for all the edges of the tree, which is about what a solve takes.
pub const BOUNDING_WORK: u64 = 5000;
/// Without a cutoff, the extended test asks whether a tree is dearer than the best by these shares.
pub const BOUNDING_LEVELS: [f64; 5] = [0.05, 0.02, 0.01, 0.005, 0.0];
/// The pieces that it looks at per edge, with high effort.
pub const THOROUGH_PIECES: usize = 300;
/// The series of rounds without a rise after which the relaxation has given what it can to these bounds.
pub const FORCING_PATIENCE: usize = 2;

// Services for a host.

/// The same for the relaxation that a host gets, whose LP would take far longer for the rest.
pub const EXPORT_PATIENCE: usize = 6;
/// A bound that rises by a smaller share has not risen.
pub const SETTLED_RISE: f64 = 1e-4;
/// The roots from which trees are grown along a host's point.
pub const GUIDED_ROOTS: usize = 3;
/// The most work of presolve on its own, for each vertex and edge. It mostly stalls long before.
pub const LONGEST_PRESOLVE: u64 = 100_000;
/// The same for the solve whose bound presolve starts from, if it keeps all trees below the cutoff.
pub const FIRST_SOLVE_WORK: u64 = 20_000;

// Giving up at a memory limit.

/// The first review comes after this much work per byte of the limit: about what filling it takes.
pub const REVIEW_WORK_PER_BYTE: u64 = 20;
/// However small the limit, it does not come before this work in all.
pub const FIRST_REVIEW: u64 = 1_000_000_000;
/// The gap has stalled if twice the work leaves this share of it.
pub const STALLED_GAP: f64 = 0.75;
/// A method has no hope if it quotes this many times the work so far.
pub const HOPELESS_FACTOR: u64 = 100;

// Checking against a known optimum.

/// The work in all for the check after one step. It settles any graph of the property tests.
pub const AUDIT_WORK: u64 = 2_000_000;
