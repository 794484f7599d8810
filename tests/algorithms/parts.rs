use flowblock::construct::{BeamSearch, Order, Rule, best_of, insert_each};
use flowblock::kernel::{Move, Tie};
use flowblock::search::{Count, Options, Search};
use flowblock::solver::{Spec, solve};
use flowblock::{Instance, Objective, Result, benchmark, improve, reference};

use crate::checked;

#[test]
fn each_descent_ends_in_its_local_optimum() {
    type Descent = fn(&mut Search) -> Result<()>;
    type Neighbourhoods = &'static [fn(usize) -> Move];
    let descents: [(Descent, Neighbourhoods); 9] = [
        (improve::rz, &[Move::Reinsert]),
        (improve::ls2, &[Move::Reinsert]),
        (|it| improve::ris(it, &Vec::from_iter(0..40)), &[Move::Reinsert]),
        (improve::ls1, &[Move::Swap]),
        (|it| improve::fpe(it, 40), &[Move::Swap]),
        (|it| improve::fpe_restarting(it, 40), &[Move::Swap]),
        (|it| improve::rss(it, &Vec::from_iter(0..40)), &[Move::Swap]),
        (improve::ls1_ls2, &[Move::Reinsert, Move::Swap]),
        (|it| improve::vls(it, &Vec::from_iter(0..40)), &[Move::Reinsert, Move::Swap]),
    ];
    let instance = benchmark::generate(40, 5, 1..=99, 99, Some(3)).unwrap();
    for (descent, neighbourhoods) in descents {
        for &objective in Objective::ALL {
            let solution = solve(
                &instance,
                &descent,
                &Options::new().objective(objective).start(&Vec::from_iter(0..40)),
            )
            .unwrap();
            for change in neighbourhoods.iter().flat_map(|change| (0..40).map(change)) {
                let costs =
                    reference::costs(&instance, objective, solution.sequence(), change).unwrap();
                assert_eq!(costs.into_iter().min(), Some(solution.value()));
            }
        }
    }
}

/// NEH on the reference, which picks a position by the least `key` of its two costs.
fn plain_neh<K: Ord>(
    instance: &Instance,
    objective: Objective,
    key: impl Fn(i64, i64, usize) -> K,
) -> Vec<usize> {
    let (mut list, mut sequence) = (Vec::from_iter(0..instance.jobs()), Vec::new());
    list.sort_by_key(|&job| instance.total_times()[job]);
    for job in list {
        let [costs, makespans] = [objective, Objective::Makespan]
            .map(|it| reference::costs(instance, it, &sequence, Move::Insert(job)).unwrap());
        sequence.insert(
            (0..costs.len()).min_by_key(|&to| key(costs[to], makespans[to], to)).unwrap(),
            job,
        );
    }
    sequence
}

#[test]
fn insertion_breaks_ties_as_defined() {
    // Few distinct times and loose due dates make ties the rule.
    let instance = benchmark::generate(30, 4, 1..=4, 987654, Some(1)).unwrap();
    for &objective in Objective::ALL {
        let ours = |name: &str| {
            checked(&instance, &name.parse().unwrap(), objective, Options::new())
                .sequence()
                .to_vec()
        };
        assert_eq!(ours("neh-wpt"), plain_neh(&instance, objective, |cost, _, to| (cost, to)));
        assert_eq!(
            ours("neh-wpt:ties=latest"),
            plain_neh(&instance, objective, |cost, _, to| (cost, !to))
        );
        assert_eq!(
            ours("nspt"),
            plain_neh(&instance, objective, |cost, makespan, to| (cost, makespan, to))
        );
    }
}

#[test]
fn a_long_scan_in_parts_breaks_ties_like_a_whole_one() {
    let instance = Instance::from_jobs(&[[1, 1]; 1200]).unwrap();
    let ours = |name: &str| {
        checked(&instance, &name.parse().unwrap(), Objective::Flowtime, Options::new())
            .sequence()
            .to_vec()
    };
    assert_eq!(ours("neh"), Vec::from_iter((0..1200).rev()));
    assert_eq!(ours("neh:ties=latest"), Vec::from_iter(0..1200));
}

#[test]
fn typed_parameters_and_parts_give_what_the_names_give() {
    let instance = benchmark::taillard(31).unwrap();
    let by_name = |name: &str| {
        solve(&instance, &name.parse::<Spec>().unwrap(), &Options::new()).unwrap().value()
    };
    let typed = solve(&instance, &BeamSearch::default().x(Count::JOBS).a(3.5), &Options::new());
    assert_eq!(typed.unwrap().value(), by_name("bs:x=n,a=3.5"));
    assert!(solve(&instance, &BeamSearch::default().a(-1.0), &Options::new()).is_err());

    let pfe = |search: &mut Search| {
        let list = Order::Greedy(Rule::Pf).list(search)?;
        insert_each(search, &list, Tie::Earliest)
    };
    assert_eq!(solve(&instance, &pfe, &Options::new()).unwrap().value(), by_name("pfe"));
    let ff = |search: &mut Search| {
        let firsts = Rule::FF.ranking(search)?.into_iter().take(3);
        best_of(search, firsts, |search, first| {
            Rule::FF.build(search, first, 50).and_then(|it| search.set_sequence(&it))
        })
    };
    assert_eq!(solve(&instance, &ff, &Options::new()).unwrap().value(), by_name("ff:x=3"));
    assert!(solve(&instance, &|_: &mut Search| Ok(()), &Options::new()).is_err());
}
