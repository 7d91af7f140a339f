//! The field that the options describe.

use std::io::Write;
use std::sync::Arc;
use std::time::{Duration, Instant};

use polycleave::{Field, Integer, Options};

use crate::arguments::{Settings, names};
use crate::failure::Failure;
use crate::job::Budget;
use crate::output::Explanation;

pub struct Built {
    pub field: Field,
    /// The minimal polynomial that was chosen for a modulus such as 19^3.
    pub chosen: Option<String>,
    pub time: Duration,
}

/// Builds the field, and says on standard error what was chosen and, if asked, what took the time.
pub fn build(settings: &Settings, mut options: Options) -> Result<Built, Failure> {
    let explanation = Arc::<Explanation>::default();
    if settings.explain {
        let explanation = Arc::clone(&explanation);
        options = options.observer(move |event| explanation.observe(event));
    }
    let built = described(settings, &Budget::new(options, settings.timeout));
    let mut remarks = explanation.finish();
    if let (Ok(Built { chosen: Some(minimal), field, .. }), Some(size)) =
        (&built, &settings.modulus)
    {
        let (p, name) = (field.characteristic(), field.generators().next().unwrap_or_default());
        remarks += &format!("note: GF({}) is GF({p})[{name}] with {minimal} = 0\n", size.trim());
    }
    _ = std::io::stderr().write_all(remarks.as_bytes());
    built
}

fn described(settings: &Settings, budget: &Budget) -> Result<Built, Failure> {
    let (start, parameters) = (Instant::now(), names(&settings.params));
    let mut field = Field::rationals();
    if let Some(text) = &settings.modulus {
        let taken = [names(&settings.vars), parameters.clone()].concat();
        let mut free = (0..).map(|n| if n == 0 { "a".into() } else { format!("a{n}") });
        let name = free.find(|name| !taken.contains(name)).unwrap_or_default();
        let finite =
            text.parse::<Integer>().and_then(|q| Field::finite(q, &name, &budget.options()));
        field = finite.map_err(|error| Failure::in_option(&error, "--mod", text))?;
    }
    let chosen = field.extensions().next();
    let extended = field.with_parameters(parameters);
    field = extended.map_err(|error| Failure::in_option(&error, "--params", ""))?;
    for text in &settings.ext {
        let extended = field.extend(text, &budget.options());
        field = extended.map_err(|error| Failure::in_option(&error, "--ext", text))?;
    }
    Ok(Built { field, chosen, time: start.elapsed() })
}
