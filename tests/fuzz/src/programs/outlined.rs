//! Statements in a function of their own: with global variables, a `restrict` parameter or a `setjmp`.

use super::functions::{HELPER_PARAMETERS, PASSED_ON, helper_arguments, helper_scope};
use super::records::building::build;
use super::records::{self, Record, callees};
use super::writer::{Scope, Writer, optional};

/// Defines a helper that may have one more parameter, and calls it.
fn call(
    writer: &mut Writer,
    (parameter, argument): (&str, &str),
    body: impl FnOnce(&mut Writer) -> String,
) -> String {
    let body = writer
        .within(|scope| *scope = helper_scope(), |writer| records::enter(writer) + &body(writer));
    let (name, arguments) = (writer.fresh("@part"), helper_arguments(writer, "0"));
    writer.definitions += &optional(&format!(
        "APART unsigned {name}({parameter}{HELPER_PARAMETERS}) {{
           unsigned w = u ^ 77;{body}
           return u + v * w;
         }}"
    ));
    format!("show({name}({argument}{arguments}));\n")
}

/// One statement with few values in registers, so that moves pay which elsewhere would not.
pub fn with_global_variables(writer: &mut Writer) -> Option<String> {
    writer.may_throw().then_some(())?;
    let scope = Scope { objects: vec!["shared".into()], ..helper_scope() };
    writer.budget += 1;
    let body = writer
        .within(|outer| *outer = scope, |writer| records::enter(writer) + &writer.statement());
    let name = writer.fresh("@part");
    writer.definitions +=
        &optional(&format!("APART unsigned {name}(void) {{{body}return u + v * w;\n}}"));
    Some(format!("share(u, v, {PASSED_ON});\nshow({name}());"))
}

pub fn with_restricted_record(writer: &mut Writer) -> Option<String> {
    writer.may_throw().then_some(())?;
    let local = Record::fresh(writer);
    let built = build(writer, &local, "");
    let parameter = format!("{} *__restrict own, ", local.kind.name);
    let call = call(writer, (&parameter, &format!("&{}, ", local.lvalue)), |writer| {
        writer.scope.records.push(local.kind.at("(*own)"));
        writer.record_statement() + &writer.statements(0, 1)
    });
    Some(format!("{{\n{}{built}{call}{}}}", local.declaration(), local.look()))
}

/// What `try` is to C++. A jump leaves the variables without values, so they get new ones. It keeps
/// the value of a record that is assigned only after the last chance to jump.
pub fn with_landing(writer: &mut Writer) -> Option<String> {
    (!writer.is_cxx() && writer.may_throw()).then_some(())?;
    Some(call(writer, ("", ""), |writer| {
        let (mut start, mut last, mut usage) =
            (String::new(), optional("stop_if(c);"), String::new());
        writer.scope.releases.push("landing = outer;".into());
        writer.scope.releases_at_catch = Some(1);
        if !writer.kinds.is_empty() {
            let kept = Record::fresh(writer);
            start = kept.declaration() + &build(writer, &kept, "");
            last = optional(&format!("{} = {};", kept.lvalue, callees::making(writer, kept.kind)));
            usage = kept.look();
        }
        let body = writer.statements(u32::from(usage.is_empty()), 1);
        format!(
            "{start}struct landing here, *outer = landing;
             landing = &here;
             if (!_setjmp(&here)) {{{body}{last}}} else note();
             landing = outer;
             u = a, v = b, w = n;
             {usage}"
        )
    }))
}
