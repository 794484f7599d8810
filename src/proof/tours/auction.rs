//! Prices that are about those of the cheapest assignment, by the auction of Bertsekas (1988).
//!
//! They are only a start, but make the search for that assignment many times shorter.

use super::arcs::Arcs;

/// The least rise of a bid falls by this factor from round to round.
const REFINEMENT: i64 = 4;

/// A price from 0 for each city, unless `may_go_on` ends the work.
pub fn estimate_prices(arcs: &Arcs, may_go_on: &mut dyn FnMut() -> bool) -> Option<Vec<i64>> {
    let mut prices = vec![0; arcs.cities];
    let dearest = (0..arcs.cities).flat_map(|from| arcs.costs_from(from)).copied().max()?;
    let mut least_rise = dearest / REFINEMENT;
    // With two cities there is no choice.
    while least_rise > 0 && arcs.cities > 2 {
        let (mut holders, mut bidders) = (vec![None; arcs.cities], Vec::from_iter(0..arcs.cities));
        while let Some(bidder) = bidders.pop() {
            may_go_on().then_some(())?;
            let (mut best, mut least, mut second) = (0, i64::MAX, i64::MAX);
            for (to, (cost, price)) in arcs.costs_from(bidder).iter().zip(&prices).enumerate() {
                let total = cost + price;
                if total < second && to != bidder {
                    second = total.max(least);
                    (least, best) = (least, best).min((total, to));
                }
            }
            prices[best] += second - least + least_rise;
            bidders.extend(holders[best].replace(bidder));
        }
        let lowest = *prices.iter().min()?;
        prices.iter_mut().for_each(|price| *price -= lowest);
        least_rise /= REFINEMENT;
    }
    Some(prices)
}
