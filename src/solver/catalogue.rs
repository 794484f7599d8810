//! Every algorithm that has a name, as a preset of a typed one.

use super::{Auto, Entry};
use crate::{
    construct::{
        BeamSearch, Cds, FfFpe, Frb2, Frb3, Frb4, Frb5, Greedy, GreedyNeh, Ich, IchRound, Listed,
        Neh, NehMk, NehRc, Order, PartialNeh, Raj, Rule, Rz, RzLw, TpfNeh,
    },
    exact::Exact,
    meta::{Dabc, DabcRct, Grasp, GraspFpd, Hmghs, Ig, IgMk, IgRis, Vbih},
    model::Tie,
};

const RC15: &str = "Ribas and Companys 2015";
const T16: &str = "Tasgetiren et al. 2016";
const KM12: &str = "Khorasanian and Moslehi 2012";
const RH09: &str = "Ronconi and Henriques 2009";
const RONCONI: &str = "Ronconi 2004";
const HAN: &str = "Han et al. 2011 and 2013";
const PAN_WANG: &str = "Pan and Wang 2012";
const PAN_RUIZ: &str = "Pan and Ruiz 2013";
const LIU_REEVES: &str = "Liu and Reeves 2001";
const LI: &str = "Li, Wang and Wu 2009";
const RAD: &str = "Rad, Ruiz and Boroojerdian 2009";

fn neh(order: Order) -> Neh {
    Neh::default().order(order)
}

fn listed(order: Order) -> Listed {
    Listed::default().order(order)
}

fn greedy(rule: Rule) -> Greedy {
    Greedy::default().rule(rule)
}

fn after(rule: Rule) -> NehRc {
    NehRc::default().order(Order::Greedy(rule))
}

fn pan_wang(rule: Rule) -> GreedyNeh {
    GreedyNeh::default().rule(rule).lambda(if rule == Rule::Pf { 25 } else { 20 })
}

macro_rules! entries {
    ($($name:literal, $source:expr, $summary:literal => $algorithm:expr;)*) => {
        &[$(Entry { name: $name, source: $source, summary: $summary, build: || Box::new($algorithm) }),*]
    };
}

/// Every named algorithm.
pub fn catalogue() -> &'static [Entry] {
    entries! {
        "auto", "flowblock", "The default: beam search, local search and a proof, fitted to the time" => Auto::default();
        "exact", "flowblock", "Branch and bound, which proves optimality" => Exact::default();

        "neh", "Nawaz, Enscore and Ham 1983", "Insertion, longest job first" => neh(Order::LongestFirst);
        "neh-wpt", "Wang, Pan and Tasgetiren 2010", "Insertion, shortest job first" => neh(Order::ShortestFirst);
        "nspt", RC15, "neh-wpt with ties by makespan" => NehRc::default();
        "mm", RONCONI, "Each job matches the one before" => Listed::default();
        "mme", HAN, "Insertion in MM's order (a stand-in)" => neh(Order::MinMaxShortest { alpha: 0.75 });
        "mme-a", HAN, "mme with the longest job last (a stand-in)" => neh(Order::MinMaxA { alpha: 0.75 });
        "mme-b", HAN, "mme with the second shortest last (a stand-in)" => neh(Order::MinMaxB { alpha: 0.75 });
        "neh-mk", KM12, "Insertion with random reinsertions" => NehMk::default();
        "raj", "Rajendran 1993", "Insertion in the later half" => Raj::default();
        "frb2", RAD, "Insertion at every operation" => Frb2::default();
        "frb3", RAD, "Insertion, each followed by an RZ pass" => Frb3::default();
        "frb4", RAD, "Insertion, each followed by its neighbours'" => Frb4::default();
        "frb5", RAD, "Insertion, each followed by a descent" => Frb5::default();

        "pf", "McCormick et al. 1989", "Profile fitting" => greedy(Rule::Pf);
        "hpf1", RC15, "Profile fitting with completion times" => greedy(Rule::HPF1);
        "hpf2", RC15, "hpf1 from the job with the least front delay" => greedy(Rule::HPF2);
        "pfe", RONCONI, "Insertion in pf's order" => neh(Order::Greedy(Rule::Pf));
        "npf", RC15, "The better of pf and insertion in its order" => after(Rule::Pf);
        "nhpf1", RC15, "The better of hpf1 and insertion in its order" => after(Rule::HPF1);
        "nhpf2", RC15, "The better of hpf2 and insertion in its order" => after(Rule::HPF2);
        "wpf", PAN_WANG, "Weighted profile fitting" => greedy(Rule::Wpf);
        "pw", PAN_WANG, "wpf with a look ahead" => greedy(Rule::Pw);
        "pf-neh", PAN_WANG, "pf with its last jobs inserted anew" => pan_wang(Rule::Pf);
        "wpf-neh", PAN_WANG, "wpf with its last jobs inserted anew" => pan_wang(Rule::Wpf);
        "pw-neh", PAN_WANG, "pw with its last jobs inserted anew" => pan_wang(Rule::Pw);
        "pf-neh-ls", PAN_WANG, "pf-neh with a descent" => pan_wang(Rule::Pf).ls(true);
        "wpf-neh-ls", PAN_WANG, "wpf-neh with a descent" => pan_wang(Rule::Wpf).ls(true);
        "pw-neh-ls", PAN_WANG, "pw-neh with a descent" => pan_wang(Rule::Pw).ls(true);
        "tpf-neh", T16, "pf-neh with weighted departures" => TpfNeh::default();

        "lr", LIU_REEVES, "Appending by idle time, with a look ahead" => greedy(Rule::Lr);
        "ff", "Fernandez-Viagas and Framinan 2015", "lr without the look ahead" => greedy(Rule::FF);
        "ff-fpe", LIU_REEVES, "ff, then pairwise exchange" => FfFpe::default();
        "lr-neh", PAN_RUIZ, "lr for three quarters, then insertion" => PartialNeh::default().rule(Rule::Lr);
        "ff-neh", PAN_RUIZ, "ff for three quarters, then insertion" => PartialNeh::default();
        "ff-pr1", PAN_RUIZ, "ff-neh with a descent" => PartialNeh::default().ls(true);
        "ff-ich1", LI, "ff, then RZ passes" => Ich::default();
        "ff-ich2", LI, "ff, then RZ passes and exchanges" => Ich::default().round(IchRound::RzFpe);
        "ff-ich3", LI, "ff-ich2 with restarting exchanges" => Ich::default().round(IchRound::RzFpeRestarting);
        "rz", "Rajendran and Ziegler 1997", "One RZ pass over the best of m lists" => Rz::default();
        "rz-lw", "Li and Wu 2005", "RZ passes from the shortest job first" => RzLw::default();
        "bs", "Fernandez-Viagas, Leisten and Framinan 2016", "Beam search" => BeamSearch::default();

        "vbih", T16, "Block moves with insertion and swap descents" => Vbih::default();
        "ivls", T16, "vbih with blocks of one job" => Vbih::default().block(1);
        "ig", "Ruiz and Stützle 2007", "Iterated greedy, the yardstick with unlimited buffers" => Ig::default();
        "ig-ris", T16, "Iterated greedy with an insertion descent" => IgRis::default();
        "ig-mk", KM12, "Iterated greedy with swap and insertion descents" => IgMk::default();
        "grasp", RC15, "Random profile fitting with a descent" => Grasp::default();
        "dabc-rct", "Ribas, Companys and Tort-Martorell 2015", "Bee colony (a reconstruction)" => DabcRct::default();
        "dabc", "Deng, Xu and Gu 2012", "Bee colony (a reconstruction)" => Dabc::default();
        "hmghs", "Wang, Pan and Tasgetiren 2010", "Harmony search (a reconstruction)" => Hmghs::default();

        "fpd", RH09, "Dispatching by fit and due date" => listed(Order::FPD);
        "fpdneh", RH09, "Insertion in fpd's order" => neh(Order::FPD).ties(Tie::Latest);
        "lbneh", "Armentano and Ronconi 1999", "Insertion by rising slack" => neh(Order::Slack).ties(Tie::Latest);
        "grasp-fpd", RH09, "Random fpdneh with a descent" => GraspFpd::default();
        "grasp-fpd-pr", RH09, "grasp-fpd with path relinking" => GraspFpd::default().elite(1);

        "spt", "Smith 1956", "Shortest total time first" => listed(Order::ShortestFirst);
        "edd", "Jackson 1955", "Earliest due date first" => listed(Order::DueDate);
        "johnson", "Johnson 1954", "The least makespan on two machines with unlimited buffers" => listed(Order::Johnson);
        "palmer", "Palmer 1965", "First the jobs whose times rise most along the line" => listed(Order::Palmer);
        "cds", "Campbell, Dudek and Smith 1970", "The best of m - 1 uses of Johnson's rule" => Cds::default();
    }
}
