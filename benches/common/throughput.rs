//! Criterion's clock, with a throughput that says what it counts.

use std::{cell::Cell, rc::Rc, time::Duration, time::Instant};

use criterion::Throughput;
use criterion::measurement::{Measurement, ValueFormatter, WallTime};

/// A clone shares the name of what is counted, which may change between benchmarks.
#[derive(Clone, Default)]
pub struct NamedThroughput(Rc<Cell<&'static str>>);

impl NamedThroughput {
    pub fn count(&self, what: &'static str) {
        self.0.set(what);
    }
}

impl Measurement for NamedThroughput {
    type Intermediate = Instant;
    type Value = Duration;

    fn start(&self) -> Instant {
        WallTime.start()
    }

    fn end(&self, start: Instant) -> Duration {
        WallTime.end(start)
    }

    fn add(&self, first: &Duration, second: &Duration) -> Duration {
        WallTime.add(first, second)
    }

    fn zero(&self) -> Duration {
        WallTime.zero()
    }

    fn to_f64(&self, value: &Duration) -> f64 {
        WallTime.to_f64(value)
    }

    fn formatter(&self) -> &dyn ValueFormatter {
        self
    }
}

impl ValueFormatter for NamedThroughput {
    fn scale_values(&self, typical: f64, values: &mut [f64]) -> &'static str {
        WallTime.formatter().scale_values(typical, values)
    }

    fn scale_throughputs(
        &self,
        typical: f64,
        throughput: &Throughput,
        values: &mut [f64],
    ) -> &'static str {
        let unit = WallTime.formatter().scale_throughputs(typical, throughput, values);
        // Criterion takes only a static string, and asks for a few in each benchmark.
        unit.replace("elem", &format!(" {}", self.0.get())).leak().trim_start()
    }

    fn scale_for_machines(&self, values: &mut [f64]) -> &'static str {
        WallTime.formatter().scale_for_machines(values)
    }
}
