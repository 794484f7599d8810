use super::begin;
use crate::{
    construct::{Listed, NehRc, Order, Rule},
    improve,
    model::{Error, Result},
    search::{Algorithm, Search},
};

/// The heuristic that gives [`Grasp`] its starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Construction {
    /// HPF1.
    Hpf1,
    /// HPF2.
    Hpf2,
    /// HPF1, then the insertion phase.
    Nhpf1,
    /// HPF2, then the insertion phase.
    Nhpf2,
}

choices!(Construction {
    "hpf1" => Self::Hpf1,
    "hpf2" => Self::Hpf2,
    "nhpf1" => Self::Nhpf1,
    "nhpf2" => Self::Nhpf2,
});

algorithm! {
    /// RC15's GRASP: `grasp`. An iteration is one descent.
    Grasp, threads: true,
    /// The construction: hpf1, hpf2, nhpf1 or nhpf2.
    construction: Construction = Construction::Hpf2, Any;
    /// The weight of the first job's front delay in HPF2.
    lambda: f64 = 0.65, Share;
    /// The least random weight; auto is 0 up to 50 jobs, 0.5 up to 140 and 0.6 above.
    mu_min: Option<f64> = None, Share;
    /// The greatest random weight; auto is 1 up to 140 jobs and 0.9 above.
    mu_max: Option<f64> = None, Share;
}

impl Grasp {
    fn execute(&self, search: &mut Search) -> Result<()> {
        if self.mu_min.zip(self.mu_max).is_some_and(|(least, greatest)| least > greatest) {
            return Err(Error::invalid("mu_min", "it is above mu_max"));
        }
        begin(search, &|search: &mut Search| self.construct(search))?;
        while search.next_iteration() {
            if search.iterations() > 1 {
                self.construct(search)?;
            }
            improve::ls1_ls2(search)?;
        }
        search.return_to_best()
    }

    pub(super) fn construct(&self, search: &mut Search) -> Result<()> {
        let (least, greatest) = match search.instance().jobs() {
            ..=50 => (0.0f64, 1.0f64),
            51..=140 => (0.5, 1.0),
            _ => (0.6, 0.9),
        };
        let least = self.mu_min.unwrap_or(least.min(self.mu_max.unwrap_or(1.0)));
        let greatest = self.mu_max.unwrap_or(greatest.max(least));
        let mu = (least + (greatest - least) * search.random.unit()).min(1.0);
        let order = Order::Greedy(match self.construction {
            Construction::Hpf1 | Construction::Nhpf1 => Rule::Hpf1 { mu },
            Construction::Hpf2 | Construction::Nhpf2 => Rule::Hpf2 { mu, lambda: self.lambda },
        });
        match self.construction {
            Construction::Hpf1 | Construction::Hpf2 => Listed::default().order(order).run(search),
            Construction::Nhpf1 | Construction::Nhpf2 => NehRc::default().order(order).run(search),
        }
    }
}
