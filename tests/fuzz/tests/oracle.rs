//! The refinement check itself: for each rule, a change that it must refuse and one that it must
//! allow.

use dde_fuzz::check::{Batch, Fault, Verdict};
use dde_fuzz::externals::PRELUDE;
use dde_fuzz::interpret::input::Input;
use dde_fuzz::ir::Module;
use dde_fuzz::refine::Behaviour;

const INPUTS: u64 = 200;

/// A module with one function, whose lines `body` separates with `;`.
fn module(body: &str) -> String {
    let lines = body.split(';').map(str::trim);
    let lines = lines
        .map(|line| if line.ends_with(':') { format!("{line}\n") } else { format!("  {line}\n") });
    let parameters = "i32 %a, i32 %b, i32 %c, i1 %s, i1 %t, ptr %p, ptr %q, ptr noalias %r, ptr %n";
    format!(
        "{PRELUDE}define i32 @f({parameters}) {{\nentry:\n{}  ret i32 0\n}}\n",
        lines.collect::<String>()
    )
}

fn verdict(before: &str, after: &str, no_longer_path: bool) -> Verdict {
    let inputs: Vec<Input> = (0..INPUTS).map(Input::new).collect();
    let batch = Batch::new(module(before), &inputs).unwrap();
    assert!(!batch.subjects[0].behaviours.is_empty(), "no input is defined for: {before}");
    batch.subjects[0].judge(
        &Module::index(&module(after)).function(0).unwrap(),
        no_longer_path,
        None,
    )
}

#[track_caller]
fn refuses(before: &str, after: &str, reason: &str) {
    match verdict(before, after, false) {
        Verdict::Fails(Fault::Miscompile, message) => {
            assert!(message.contains(reason), "{message}")
        }
        other => panic!("{other:?}"),
    }
}

#[track_caller]
fn allows(before: &str, after: &str) {
    let verdict = verdict(before, after, false);
    assert!(matches!(verdict, Verdict::Refines { .. }), "{verdict:?}");
}

/// The change is right in this direction only.
#[track_caller]
fn one_way(before: &str, after: &str, reason: &str) {
    allows(before, after);
    refuses(after, before, reason);
}

const SHOW: &str = "call void @emit(i32 %v)";

#[test]
fn flags_and_metadata_may_be_dropped_but_not_added() {
    for (claimed, plain) in [
        ("add nsw i32 %a, %b", "add i32 %a, %b"),
        ("sub nuw i32 %a, %b", "sub i32 %a, %b"),
        ("shl nsw i32 %a, 5", "shl i32 %a, 5"),
        ("lshr exact i32 %a, 1", "lshr i32 %a, 1"),
        ("or disjoint i32 %a, %b", "or i32 %a, %b"),
        ("load i32, ptr %p, !range !6", "load i32, ptr %p"),
        ("call range(i32 0, 400) i32 @mix(i32 %a, i32 1)", "call i32 @mix(i32 %a, i32 1)"),
    ] {
        one_way(&format!("%v = {claimed}; {SHOW}"), &format!("%v = {plain}; {SHOW}"), "is poison");
    }
}

#[test]
fn what_traps_may_be_dropped_but_not_added() {
    for trap in [
        "%v = udiv i32 %a, %b",
        "%v = load i32, ptr %n",
        "%v = load i64, ptr %p, align 8",
        "%v = call i32 @quotient(i32 %a, i32 %b)",
        "%v = load i32, ptr %p, !range !6, !noundef !5",
        "%x = sub nuw i32 %a, %b; %y = icmp eq i32 %x, 0; br i1 %y, label %on, label %on; on:",
    ] {
        one_way(trap, "%w = add i32 0, 0", "undefined behaviour");
    }
}

#[test]
fn a_trap_stays_below_a_call_that_may_not_return() {
    let guard = "%safe = icmp ne i32 %b, 0; %x = call i32 @require(i1 %safe)";
    let divide = "%v = udiv i32 %a, %b";
    one_way(&format!("{divide}; {guard}"), &format!("{guard}; {divide}"), "division by zero");
}

#[test]
fn a_load_passes_only_stores_that_cannot_alias_it() {
    let load = "%v = load i32, ptr %p";
    let orders = |to| {
        [
            format!("{load}; store i32 9, ptr {to}; {SHOW}"),
            format!("store i32 9, ptr {to}; {load}; {SHOW}"),
        ]
    };
    let [before, after] = orders("%r");
    allows(&before, &after);
    let [before, after] = orders("%q");
    refuses(&before, &after, "an operand is 9");
}

#[test]
fn an_overwritten_store_is_live_where_the_world_can_look() {
    let pair = |to: &str, between: &str| {
        let rest = format!("{between}; store i32 2, ptr {to}");
        (format!("store i32 1, ptr {to}; {rest}"), rest)
    };
    for (to, between, where_seen) in [
        ("%p", "%x = call i32 @returning(ptr null, i32 0)", Some("Returning")),
        ("%p", "fence seq_cst", Some("Synchronise")),
        ("%r", "%x = call i32 @validate(i1 %s)", Some("Unwind")),
        ("%p", "call void @emit(i32 0)", None),
        ("%r", "%x = call i32 @returning(ptr null, i32 0)", None),
    ] {
        let (before, after) = pair(to, between);
        match where_seen {
            Some(effect) => refuses(&before, &after, effect),
            None => allows(&before, &after),
        }
    }
}

#[test]
fn shared_memory_gains_no_store_even_of_its_own_value() {
    one_way(
        "%v = load i32, ptr %p; store i32 %v, ptr %p",
        "%v = load i32, ptr %p",
        "gains a store",
    );
}

#[test]
fn a_local_is_seen_once_it_escapes_even_through_another() {
    let locals = "%x = alloca i32; %d = alloca ptr; store ptr %x, ptr %d";
    let (store, escape) = ("store i32 1, ptr %x", "%y = call i32 @opaque(ptr %d, i32 0)");
    let other = "%z = call i32 @opaque(ptr null, i32 0)";
    let before = format!("{locals}; {store}; {other}; {escape}");
    allows(&before, &format!("%shifts = alloca i8; {locals}; {other}; {store}; {escape}"));
    refuses(&before, &format!("{locals}; {other}; {escape}; {store}"), "Undef");
}

#[test]
fn objects_end() {
    let (allocate, free) = ("%x = call ptr @calloc(i64 1, i64 4)", "call void @free(ptr %x)");
    let (load, before) =
        ("%v = load i32, ptr %x", format!("{allocate}; %v = load i32, ptr %x; {free}; {SHOW}"));
    allows(&before, "call void @emit(i32 0)");
    refuses(&before, &format!("{allocate}; {free}; {load}; {SHOW}"), "freed memory");
    refuses(&before, &format!("{allocate}; {load}; {SHOW}"), "no longer freed");

    let (start, store) = ("call void @llvm.lifetime.start.p0(ptr %x)", "store i32 1, ptr %x");
    refuses(
        &format!("%x = alloca i32; {start}; {store}"),
        &format!("%x = alloca i32; {store}; {start}"),
        "lifetime",
    );
}

#[test]
fn one_freeze_has_one_value() {
    let (freeze, second) =
        ("%v = freeze i32 poison", "%w = freeze i32 poison; call void @emit(i32 %w)");
    one_way(&format!("{freeze}; {SHOW}; {second}"), &format!("{freeze}; {SHOW}; {SHOW}"), "frozen");
}

#[test]
fn poison_refines_to_undef_and_undef_to_a_value() {
    one_way("call void @emit(i32 poison)", "call void @emit(i32 undef)", "is poison");
    one_way("call void @emit(i32 undef)", "call void @emit(i32 1)", "is undef");
}

#[test]
fn effects_keep_their_order() {
    let (first, second) = ("call void @emit(i32 1)", "%v = load volatile i32, ptr %p");
    refuses(&format!("{first}; {second}"), &format!("{second}; {first}"), "expected Call(Log)");
}

#[test]
fn an_endless_loop_stays_unless_it_must_progress() {
    let spin = |metadata| {
        format!("br label %spin; spin:; br i1 %s, label %spin, label %out{metadata}; out:")
    };
    refuses(&spin(""), "%v = add i32 0, 0", "expected no more effects");
    allows(&spin(", !llvm.loop !10"), "%v = add i32 0, 0");
}

#[test]
fn a_longer_path_breaks_the_promise() {
    let late = format!(
        "br i1 %s, label %then, label %out; then:; %v = add i32 %a, 1; {SHOW}; br label %out; out:"
    );
    let early = format!(
        "%v = add i32 %a, 1; br i1 %s, label %then, label %out; then:; {SHOW}; br label %out; out:"
    );
    assert!(
        matches!(verdict(&early, &late, true), Verdict::Refines { before, after } if after < before)
    );
    assert!(matches!(verdict(&late, &early, true), Verdict::Fails(Fault::LongerPath, _)));
}

#[test]
fn a_debug_record_may_be_ended_but_not_given_another_value() {
    let function = |value: &str| {
        let body =
            format!("%v = add i32 %a, 1; #dbg_value(i32 {value}, !20, !DIExpression(), !21)");
        let text = module(&body) + "!20 = !DILocalVariable(name: \"1\")\n";
        Module::index(&text).function_with_records(0).unwrap()
    };
    let (source, input) = (function("%v"), Input::new(0));
    let behaviour = Behaviour::of(&source, &input).unwrap();
    assert_eq!(behaviour.wrong_record(&source, &source), None);
    assert_eq!(behaviour.wrong_record(&source, &function("poison")), None);
    assert!(behaviour.wrong_record(&source, &function("%a")).is_some());
}
