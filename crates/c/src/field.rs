//! Fields.

use polycleave::{Field, Integer, Poly};

use crate::context::{Context, Status, guard};
use crate::pointers::{Array, OutHandle, Text, cleared, given};

#[unsafe(no_mangle)]
pub extern "C" fn polycleave_field_new(
    context: Option<&mut Context>,
    modulus: Text,
    parameters: Array<Text>,
    count: usize,
    field: OutHandle<'_, Field>,
) -> Status {
    let field = cleared(field);
    guard(context, |context| {
        // SAFETY: `count` is the length of `parameters`.
        let parameters = unsafe { parameters.names(count, "parameters") }?;
        let (field, mut ground) = (given(field, "field")?, Field::rationals());
        if !modulus.is_null() {
            let size: Integer = modulus.read("modulus")?.parse()?;
            ground = Field::finite(size, "a", &context.options())?;
        }
        *field = Some(ground.with_parameters(parameters)?.into());
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn polycleave_field_extend(
    context: Option<&mut Context>,
    field: Option<&Field>,
    text: Text,
    extended: OutHandle<'_, Field>,
) -> Status {
    let extended = cleared(extended);
    guard(context, |context| {
        let (field, extended) = (given(field, "field")?, given(extended, "extended")?);
        *extended = Some(field.extend(text.read("text")?, &context.options())?.into());
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn polycleave_poly_field(
    context: Option<&mut Context>,
    poly: Option<&Poly>,
    field: OutHandle<'_, Field>,
) -> Status {
    let field = cleared(field);
    guard(context, |_| {
        *given(field, "field")? = Some(given(poly, "poly")?.field().clone().into());
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn polycleave_field_free(_field: Option<Box<Field>>) {}
