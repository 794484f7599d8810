//! The algorithms with their parameters, and their parts.

use std::fmt::Debug;

use flowblock::{
    Result,
    construct::{
        self, BeamSearch, FfFpe, Frb2, Frb3, Frb4, Frb5, Greedy, GreedyNeh, Ich, IchRound, Listed,
        Neh, NehMk, NehRc, Order, PartialNeh, Raj, Rule, Rz, RzLw, TpfNeh,
    },
    improve,
    kernel::Tie,
    meta::{CandidateList, Construction, Dabc, DabcRct, Grasp, GraspFpd, Hmghs, IgMk, IgRis, Vbih},
    search::{Count, Search},
};

use crate::Plain;

algorithm!(BeamSearch, x: impl Into<Count>, a: impl Into<f64>);
algorithm!(FfFpe, rule: Rule, x: impl Into<Count>, y: impl Into<Count>);
algorithm!(Greedy, rule: Rule, x: impl Into<Count>);
algorithm!(GreedyNeh, rule: Rule, x: impl Into<Count>, lambda: impl Into<Count>, ls: impl Into<bool>);
algorithm!(Ich, rule: Rule, round: IchRound, x: impl Into<Count>);
algorithm!(PartialNeh, rule: Rule, x: impl Into<Count>, share: impl Into<f64>, ls: impl Into<bool>);
algorithm!(Rz);
algorithm!(RzLw);
algorithm!(TpfNeh, x: impl Into<Option<Count>>, mu: impl Into<f64>, delta: impl Into<Count>);
algorithm!(Frb2);
algorithm!(Frb3);
algorithm!(Frb4, k: impl Into<Count>);
algorithm!(Frb5);
algorithm!(Listed, order: Order);
algorithm!(Neh, order: Order, ties: impl Into<Tie>);
algorithm!(NehMk, k: impl Into<Count>, alpha: impl Into<f64>);
algorithm!(NehRc, order: Order);
algorithm!(Raj);

fn ich_round() {
    implements!(IchRound: Plain + Copy + Debug + Eq);
    let _ = [IchRound::Rz, IchRound::RzFpe, IchRound::RzFpeRestarting];
}

fn order() {
    implements!(Order: Plain + Copy + Debug + PartialEq);
    let _ = [Order::ShortestFirst, Order::LongestFirst, Order::Slack];
    let _ = |alpha: f64| Order::MinMax { alpha };
    let _ = |alpha: f64| Order::MinMaxShortest { alpha };
    let _ = |alpha: f64| Order::MinMaxA { alpha };
    let _ = |alpha: f64| Order::MinMaxB { alpha };
    let _ = |alpha: f64| Order::Mk { alpha };
    let _ = |rho: f64| Order::Fpd { rho };
    let _: fn(Rule) -> Order = Order::Greedy;
    let _: fn(Order, &mut Search<'_>) -> Result<Vec<usize>> = Order::list;
}

fn rule() {
    implements!(Rule: Plain + Copy + Debug + PartialEq);
    let _ = [Rule::Pf, Rule::Wpf, Rule::Pw, Rule::Lr];
    const _: Rule = Rule::HPF1;
    const _: Rule = Rule::HPF2;
    const _: Rule = Rule::FF;
    let _ = |mu: f64| Rule::Hpf1 { mu };
    let _ = |mu: f64, lambda: f64| Rule::Hpf2 { mu, lambda };
    let _ = |a: f64, b: f64| Rule::Ff { a, b };
    let _ = |mu: f64| Rule::Tpf { mu };
    let _: fn(Rule, &mut Search<'_>) -> Result<Vec<usize>> = Rule::ranking;
    let _: fn(Rule, &mut Search<'_>, usize, usize) -> Result<Vec<usize>> = Rule::build;
}

fn construct_functions() {
    let _: fn(&mut Search<'_>, &[usize], Tie) -> Result<()> = construct::insert_each;
    fn best_of<T>(
        search: &mut Search<'_>,
        starts: impl IntoIterator<Item = T>,
        build: impl FnMut(&mut Search<'_>, T) -> Result<()>,
    ) -> Result<()> {
        construct::best_of(search, starts, build)
    }
}

fn improve_functions() {
    let _: fn(&mut Search<'_>, &[usize]) -> Result<()> = improve::reinsert_each;
    let _: fn(&mut Search<'_>) -> Result<()> = improve::rz_pass;
    let _: fn(&mut Search<'_>) -> Result<()> = improve::rz;
    let _: fn(&mut Search<'_>, usize) -> Result<()> = improve::fpe;
    let _: fn(&mut Search<'_>, usize) -> Result<()> = improve::fpe_restarting;
    let _: fn(&mut Search<'_>) -> Result<()> = improve::pairwise_then_insertion;
    let _: fn(&mut Search<'_>) -> Result<()> = improve::ls1;
    let _: fn(&mut Search<'_>) -> Result<()> = improve::ls2;
    let _: fn(&mut Search<'_>) -> Result<()> = improve::ls1_ls2;
    let _: fn(&mut Search<'_>, &[usize]) -> Result<()> = improve::ris;
    let _: fn(&mut Search<'_>, &[usize]) -> Result<()> = improve::rss;
    let _: fn(&mut Search<'_>, &[usize]) -> Result<()> = improve::vls;
}

algorithm!(Dabc, size: impl Into<Count>, d: impl Into<Count>, ds: impl Into<Count>);
algorithm!(DabcRct, size: impl Into<Count>, t: impl Into<Count>, lambda: impl Into<f64>, star: impl Into<bool>);
algorithm!(Grasp, construction: impl Into<Construction>, lambda: impl Into<f64>, mu_min: impl Into<Option<f64>>, mu_max: impl Into<Option<f64>>);
algorithm!(GraspFpd, list: impl Into<CandidateList>, p: impl Into<f64>, alpha: impl Into<f64>, rho: impl Into<f64>, elite: impl Into<Count>);
algorithm!(Hmghs, size: impl Into<Count>, pcr: impl Into<f64>, par: impl Into<f64>);
algorithm!(IgMk, alpha: impl Into<f64>, k1: impl Into<Count>, nr: impl Into<Count>, k2: impl Into<Count>, accept: impl Into<f64>, insertion: impl Into<bool>);
algorithm!(IgRis, ds: impl Into<Count>, tau: impl Into<f64>, mu: impl Into<f64>, delta: impl Into<Count>);
algorithm!(Vbih, mu: impl Into<f64>, delta: impl Into<Count>, block: impl Into<Count>, moves: impl Into<f64>, tau: impl Into<f64>);

fn construction() {
    implements!(Construction: Plain + Copy + Debug + Eq);
    let _ = [Construction::Hpf1, Construction::Hpf2, Construction::Nhpf1, Construction::Nhpf2];
}

fn candidate_list() {
    implements!(CandidateList: Plain + Copy + Debug + Eq);
    let _ = [CandidateList::Cardinality, CandidateList::Value1, CandidateList::Value2];
}
