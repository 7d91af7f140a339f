//! Holds the public interface against `interface.txt`, so that no change to it goes unnoticed.
//!
//! After a change that is meant, run this test with `UPDATE_INTERFACE=1`. A line that disappears
//! from the listing breaks programs that were written against it.

use std::collections::BTreeSet;
use std::path::Path;

use quote::ToTokens;
use syn::{
    Attribute, Fields, FnArg, ImplItem, Item, Signature, TraitItem, Type, UseTree, Visibility,
};

/// The attributes that a caller can tell from outside.
const VISIBLE_ATTRIBUTES: &[&str] = &["derive", "non_exhaustive", "deprecated", "repr"];

fn is_public(visibility: &Visibility) -> bool {
    matches!(visibility, Visibility::Public(_))
}

/// Code on one line, spaced as people write it.
fn shown(code: &impl ToTokens) -> String {
    #[rustfmt::skip]
    const SPACING: &[(&str, &str)] = &[
        (" :: ", "::"), (" <", "<"), ("< ", "<"), (" >", ">"), ("& ", "&"), (" ,", ","), (",)", ")"),
        (" :", ":"), (" (", "("), ("->(", "-> ("), (" !", "!"), ("! ", "!"), ("# [", "#["), (" ;", ";"),
    ];
    let text = code.to_token_stream().to_string();
    SPACING.iter().fold(text, |text, (loose, tight)| text.replace(loose, tight))
}

/// The items of every file under `folder`.
fn items(folder: &Path) -> Vec<Item> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths
        .flat_map(|path| match path.extension() {
            None => items(&path),
            Some(extension) if extension == "rs" => file(&path),
            Some(_) => Vec::new(),
        })
        .collect()
}

fn file(path: &Path) -> Vec<Item> {
    syn::parse_file(&std::fs::read_to_string(path).unwrap()).unwrap().items
}

fn imported(tree: &UseTree) -> Vec<String> {
    match tree {
        UseTree::Path(path) => imported(&path.tree),
        UseTree::Name(name) => vec![name.ident.to_string()],
        UseTree::Group(group) => group.items.iter().flat_map(imported).collect(),
        _ => panic!("the listing cannot follow {}", shown(tree)),
    }
}

/// The last name in the path of a type, behind any reference.
fn name_of(kind: &Type) -> Option<String> {
    match kind {
        Type::Path(path) => Some(path.path.segments.last()?.ident.to_string()),
        Type::Reference(reference) => name_of(&reference.elem),
        _ => None,
    }
}

/// A signature without the names of its arguments, which no caller sees.
fn signature(signature: &Signature) -> String {
    let mut signature = signature.clone();
    for argument in &mut signature.inputs {
        if let FnArg::Typed(typed) = argument {
            *typed.pat = syn::parse_quote!(_);
        }
    }
    shown(&signature).replace("_: ", "").replace("_:", "").replace("(mut self", "(self")
}

fn attributes(all: &[Attribute]) -> impl Iterator<Item = String> {
    let is_visible =
        |one: &&Attribute| VISIBLE_ATTRIBUTES.iter().any(|name| one.path().is_ident(name));
    all.iter().filter(is_visible).map(shown)
}

/// The fields that a caller sees, which in an enum are all.
fn fields(fields: &Fields, in_enum: bool) -> Vec<String> {
    let visible = fields.iter().enumerate().filter(|(_, field)| in_enum || is_public(&field.vis));
    let line = |(place, field): (usize, &syn::Field)| {
        let name = field.ident.as_ref().map_or(place.to_string(), ToString::to_string);
        format!("field {name}: {}", shown(&field.ty))
    };
    visible.map(line).collect()
}

/// The name that an item belongs to, and one line for each thing that it makes public.
fn described(item: &Item) -> Option<(String, Vec<String>)> {
    let mut lines = Vec::new();
    let name = match item {
        Item::Struct(item) if is_public(&item.vis) => {
            lines.push(format!("struct{}", shown(&item.generics)));
            lines.extend(attributes(&item.attrs).chain(fields(&item.fields, false)));
            item.ident.to_string()
        }
        Item::Enum(item) if is_public(&item.vis) => {
            lines.push(format!("enum{}", shown(&item.generics)));
            lines.extend(attributes(&item.attrs));
            for variant in &item.variants {
                let parts = attributes(&variant.attrs).chain(fields(&variant.fields, true));
                lines.push(format!("variant {}", variant.ident));
                lines.extend(parts.map(|part| format!("variant {} {part}", variant.ident)));
            }
            item.ident.to_string()
        }
        Item::Type(item) if is_public(&item.vis) => {
            lines.push(format!("type{} = {}", shown(&item.generics), shown(&item.ty)));
            item.ident.to_string()
        }
        Item::Trait(item) if is_public(&item.vis) => {
            lines.push(format!("trait{}: {}", shown(&item.generics), shown(&item.supertraits)));
            lines.extend(item.items.iter().map(|member| match member {
                TraitItem::Fn(f) if f.default.is_some() => {
                    format!("provided {}", signature(&f.sig))
                }
                TraitItem::Fn(f) => format!("required {}", signature(&f.sig)),
                _ => shown(member),
            }));
            item.ident.to_string()
        }
        Item::Fn(item) if is_public(&item.vis) => {
            lines.push(signature(&item.sig));
            item.sig.ident.to_string()
        }
        Item::Impl(item) => {
            let header = item.trait_.as_ref().map(|implemented| {
                format!("impl {} for {}", shown(&implemented.0), shown(&item.self_ty))
            });
            lines.extend(item.items.iter().filter_map(|member| match (member, &header) {
                (ImplItem::Fn(f), None) if is_public(&f.vis) => Some(signature(&f.sig)),
                (ImplItem::Const(c), None) if is_public(&c.vis) => {
                    Some(format!("const {}: {}", c.ident, shown(&c.ty)))
                }
                (ImplItem::Type(t), Some(header)) => {
                    Some(format!("{header}: type {} = {}", t.ident, shown(&t.ty)))
                }
                _ => None,
            }));
            lines.extend(header);
            name_of(&item.self_ty)?
        }
        _ => return None,
    };
    Some((name, lines))
}

fn listing(source: &Path) -> BTreeSet<String> {
    let exported = file(&source.join("lib.rs")).into_iter().flat_map(|item| match item {
        Item::Use(item) if is_public(&item.vis) => imported(&item.tree),
        Item::Mod(item) if is_public(&item.vis) => {
            panic!("the listing cannot follow {}", item.ident)
        }
        _ => Vec::new(),
    });
    let (exported, mut listing): (BTreeSet<_>, BTreeSet<_>) = (exported.collect(), BTreeSet::new());
    for item in items(source) {
        if let Some((name, lines)) = described(&item).filter(|(name, _)| exported.contains(name)) {
            listing.extend(lines.iter().map(|line| format!("{name}: {line}")));
        }
        // A macro is not expanded, but its arguments say which traits it implements.
        if let Item::Macro(syn::ItemMacro { ident: None, mac, .. }) = &item {
            listing.insert(format!("macro: {}", shown(mac)));
        }
    }
    for name in exported {
        assert!(
            listing.iter().any(|line| line.starts_with(&format!("{name}: "))),
            "{name} is missed"
        );
    }
    listing
}

#[test]
fn the_public_interface_is_the_listed_one() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let (found, path) = (listing(&root.join("src")), root.join("tests/interface.txt"));
    if std::env::var_os("UPDATE_INTERFACE").is_some() {
        std::fs::write(&path, found.iter().flat_map(|line| [line, "\n"]).collect::<String>())
            .unwrap();
    }
    let listed = std::fs::read_to_string(path).unwrap().lines().map(String::from).collect();
    let changes = found.symmetric_difference(&listed);
    let changes =
        changes.map(|line| format!("{} {line}\n", if found.contains(line) { '+' } else { '-' }));
    let changes: String = changes.collect();
    assert!(changes.is_empty(), "if these changes are meant, set UPDATE_INTERFACE=1:\n{changes}");
}
