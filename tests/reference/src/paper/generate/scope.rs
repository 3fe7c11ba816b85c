//! What the generator may mention at one place of a program.

use crate::paper::{Exception, Name, Tag, Type};

/// Shadowed names are left out, and the innermost come last.
#[derive(Clone, Default)]
pub struct Scope {
    pub variables: Vec<(Name, Type)>,
    /// A `Guarded` tag here means that the exception is thought to need a guard still.
    pub exceptions: Vec<Exception>,
    /// Set in a loop whose state holds a function. If each lap could wrap the last lap's function,
    /// the work could double with every output.
    pub lambdas_capture_only_data: bool,
}

impl Scope {
    pub fn with(&self, name: Name, of: &Type) -> Scope {
        let mut scope = self.clone();
        scope.variables.retain(|variable| variable.0 != name);
        scope.variables.push((name, of.clone()));
        scope
    }

    pub fn declaring(&self, name: Name, payload: &Type, tag: Tag) -> Scope {
        let mut scope = self.clone();
        scope.exceptions.retain(|exception| exception.name != name);
        scope.exceptions.push(Exception { name, payload: payload.clone(), tag });
        scope
    }

    pub fn after_guard(&self) -> Scope {
        let mut scope = self.clone();
        for exception in &mut scope.exceptions {
            exception.tag = Tag::Unguarded;
        }
        scope
    }

    pub fn in_loop(&self, name: Name, state: &Type) -> Scope {
        let mut scope = self.declaring(name, state, Tag::Guarded);
        if state.holds_function() {
            scope.hide_functions();
            scope.lambdas_capture_only_data = true;
        }
        scope.with(name, state)
    }

    pub fn in_lambda(&self, parameter: Name, argument: &Type) -> Scope {
        let mut scope = self.clone();
        if scope.lambdas_capture_only_data {
            scope.hide_functions();
        }
        scope.with(parameter, argument)
    }

    pub fn variables_where(&self, fits: impl Fn(&Type) -> bool) -> Vec<(Name, Type)> {
        self.variables.iter().filter(|variable| fits(&variable.1)).cloned().collect()
    }

    pub fn functions(&self) -> Vec<(Name, Type)> {
        self.variables_where(|of| matches!(of, Type::Function(_)))
    }

    fn hide_functions(&mut self) {
        self.variables.retain(|variable| !variable.1.holds_function());
    }
}
