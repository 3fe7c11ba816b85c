//! `#[cfg]`. Code is read in one setting at a time, so that two branches which exclude each other
//! are never both taken, nor both left out.

use gml_syntax::attributes::arguments;
use syn::{Attribute, Expr, ExprLit, Lit, Meta};

/// A platform, with every feature on or every feature off.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Setting {
    os: &'static str,
    has_features: bool,
}

const PLATFORMS: [&str; 6] = ["linux", "windows", "macos", "android", "ios", "unknown"];

impl Setting {
    /// Code is read in this setting unless it exists only in another.
    pub const USUAL: Setting = Setting { os: PLATFORMS[0], has_features: true };

    pub fn enables(self, attributes: &[Attribute]) -> bool {
        let conditions = attributes.iter().filter(|attribute| attribute.path().is_ident("cfg"));
        conditions.flat_map(|attribute| arguments(&attribute.meta)).all(|it| self.holds(&it))
    }

    /// This setting if the code exists in it, and otherwise one in which it does.
    pub fn adapted_to(self, attributes: &[Attribute]) -> Setting {
        let others = [true, false]
            .into_iter()
            .flat_map(|has_features| PLATFORMS.map(|os| Setting { os, has_features }));
        std::iter::once(self).chain(others).find(|it| it.enables(attributes)).unwrap_or(self)
    }

    pub fn holds(self, condition: &Meta) -> bool {
        let key = super::last_name(condition.path());
        let value = match condition {
            Meta::NameValue(pair) => match &pair.value {
                Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => text.value(),
                _ => String::new(),
            },
            _ => String::new(),
        };
        let family = match self.os {
            "windows" => "windows",
            "unknown" => "wasm",
            _ => "unix",
        };
        match key.as_str() {
            "all" => arguments(condition).iter().all(|it| self.holds(it)),
            "any" => arguments(condition).iter().any(|it| self.holds(it)),
            "not" => !arguments(condition).iter().any(|it| self.holds(it)),
            "feature" => self.has_features,
            "unix" | "windows" => key == family,
            "target_family" => value == family,
            "target_os" => value == self.os,
            "target_arch" => value == if family == "wasm" { "wasm32" } else { "x86_64" },
            "target_pointer_width" => value == "64",
            _ => false,
        }
    }
}
