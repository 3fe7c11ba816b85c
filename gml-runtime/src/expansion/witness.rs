//! Zero-sized values through which the borrow checker checks guardedness a second time.
//!
//! A loop's head moves its witness and a guard assigns it anew, so a cycle without a guard is a
//! use after move. A type's name is all that rustc's message can say, so it is the explanation.

pub struct AMacroOrCfgHidesAWayRoundThisLoopWithoutAStep;

pub struct AMacroOrCfgHidesAnUnguardedRaiseOfThisException;
