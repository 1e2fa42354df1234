//! Bodies whose branches span every distance around the limit of the one-byte form.

use super::control::counted_loop;
use super::tree::*;

/// Statements that compile to `bytes` bytes (at least 5), and that leave a mark if any is skipped.
pub fn filler(bytes: usize) -> Block {
    let step = |slot| Expr::Step("++", Place::scalar(Store::Global, slot));
    // The far global takes a two-byte operand.
    let long = bytes % 2;
    let short = (0..(bytes - 3 * long) / 2).map(|number| step(number % 2));
    short.chain((0..long).map(|_| step(slot::FAR))).collect()
}

/// Bodies for a function of one parameter, to be called with 0 and with 1.
pub fn bodies() -> impl Iterator<Item = Block> {
    (104..=138).flat_map(|bytes| {
        let flag = || Expr::Read(Place::scalar(Store::Parameter, 0));
        let long = || filler(bytes);
        let long_value = || Expr::when(flag(), long(), Some(filler(6)));
        let leave = Expr::Jump {
            continues: false,
            levels: 1,
            test: Some(Box::new(flag())),
        };
        let forms = [
            vec![Expr::when(flag(), long(), None)],
            vec![Expr::when(flag(), filler(6), Some(long()))],
            // The outer branch grows only because the inner one does.
            vec![Expr::when(flag(), vec![long_value()], None)],
            vec![Expr::Operate("or", vec![flag(), long_value()]).noted()],
            counted_loop(0, 2, 0, None, long()),
            counted_loop(1, 2, 0, Some(flag()), long()),
            counted_loop(2, 2, 0, None, [leave].into_iter().chain(long()).collect()),
        ];
        forms.map(|body| body.into_iter().chain([flag().noted()]).collect())
    })
}
