//! `-p`, `--workspace` and `--exclude`.

use std::sync::Arc;

use globset::Glob;

use super::Package;
use crate::arguments::Arguments;
use crate::spelling;

/// For each member, whether it is asked for.
pub fn chosen(
    members: &[Arc<Package>],
    arguments: &Arguments,
    warnings: &mut Vec<String>,
) -> Result<Vec<bool>, String> {
    let mut chosen = vec![arguments.workspace || arguments.package.is_empty(); members.len()];
    let mut set = |spec: &str, value| {
        let mut is_found = false;
        for (_, chosen) in members.iter().zip(&mut chosen).filter(|(it, _)| matches(it, spec)) {
            (*chosen, is_found) = (value, true);
        }
        let names = members.iter().map(|member| member.name.as_str());
        if is_found { Ok(()) } else { Err(spelling::unknown("workspace member", spec, names)) }
    };
    arguments.package.iter().try_for_each(|spec| set(spec, true))?;
    // As in cargo, a list of exclusions may outlive one of its packages.
    warnings.extend(arguments.exclude.iter().filter_map(|spec| set(spec, false).err()));
    if !members.is_empty() && !chosen.contains(&true) {
        return Err("`--exclude` leaves no member to check".to_owned());
    }
    Ok(chosen)
}

fn matches(package: &Package, spec: &str) -> bool {
    let (name, version) = spec.split_once('@').unzip();
    let is_version = |start| format!("{}.", package.version).starts_with(&format!("{start}."));
    let is_name = |glob: Glob| glob.compile_matcher().is_match(&package.name);
    package.id.as_ref().is_some_and(|id| id.repr == spec)
        || (Glob::new(name.unwrap_or(spec)).is_ok_and(is_name) && version.is_none_or(is_version))
}
