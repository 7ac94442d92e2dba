//! Shapes that grow in functions or in edges. In the first two, what is learnt of a callee anew for
//! each caller costs the square of the steps.

/// The leaves under each inner function of the tree, and the calls in each leaf.
const BRANCHING: usize = 20;

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|i| line(i) + "\n").collect()
}

pub fn callers(steps: usize) -> String {
    let fields = lines(8, |i| {
        format!("  %p{i} = getelementptr inbounds i32, ptr %p, i64 {i}\n  store i32 %x, ptr %p{i}")
    });
    let calls = lines(steps, |i| format!("  call void @leaf(ptr %p, i32 {i})"));
    let callers = lines(steps, |i| {
        format!(
            "define i32 @caller{i}(ptr %p, i32 %x) {{
  %before = load i32, ptr @level
  store i32 {i}, ptr @last
  call void @long(ptr %p)
  %c = icmp eq i32 %x, {i}
  br i1 %c, label %rare, label %usual
rare:
  %after = load i32, ptr @level
  %sum = add i32 %before, %after
  ret i32 %sum
usual:
  store i32 0, ptr @last
  ret i32 0
}}"
        )
    });
    format!(
        "@level = global i32 0\n@last = global i32 0
define dso_local void @leaf(ptr %p, i32 %x) nounwind willreturn nosync {{\n{fields}  ret void\n}}
define dso_local void @long(ptr %p) nounwind willreturn nosync {{\n{calls}  ret void\n}}
{callers}"
    )
}

pub fn callees(steps: usize) -> String {
    let function = |name: String, callees: String| {
        format!("define dso_local void @{name}(ptr %p) {{\n{callees}  ret void\n}}")
    };
    let call = |name: String| format!("  call void @{name}(ptr %p)");
    let groups = steps.div_ceil(BRANCHING);
    let leaves = lines(groups * BRANCHING, |i| {
        function(format!("leaf{i}"), lines(BRANCHING, |_| call("put".into())))
    });
    let inner = lines(groups, |i| {
        function(
            format!("group{i}"),
            lines(BRANCHING, |j| call(format!("leaf{}", i * BRANCHING + j))),
        )
    });
    let root = function("root".into(), lines(groups, |i| call(format!("group{i}"))));
    let callers = lines(steps, |i| {
        format!(
            "define void @caller{i}() {{\n  %p = alloca ptr\n  call void @root(ptr %p)\n  ret void\n}}"
        )
    });
    format!("declare void @put(ptr)\n{leaves}{inner}{root}\n{callers}")
}

/// As clang writes computed gotos: all go through one block, which the back end copies into each.
pub fn edges(steps: usize) -> String {
    let count = steps.isqrt();
    let list = |item: fn(usize) -> String| (0..count).map(item).collect::<Vec<_>>().join(", ");
    let addresses = list(|i| format!("ptr blockaddress(@f, %handler{i})"));
    let (sums, labels) =
        (list(|i| format!("[ %sum{i}, %handler{i} ]")), list(|i| format!("label %handler{i}")));
    let nexts = list(|i| format!("[ %next, %handler{i} ]"));
    let handlers = lines(count, |i| {
        format!(
            "handler{i}:
  %p{i} = getelementptr inbounds i64, ptr %p, i64 {i}
  store i64 %sum, ptr %p{i}
  %sum{i} = add i64 %sum, {i}
  br label %dispatch"
        )
    });
    format!(
        "@table = constant [{size} x ptr] [ptr blockaddress(@f, %done), {addresses}]
define i64 @f(ptr %code, ptr %p) {{
entry:
  br label %dispatch
dispatch:
  %sum = phi i64 [ 0, %entry ], {sums}
  %at = phi ptr [ %code, %entry ], {nexts}
  %next = getelementptr inbounds i64, ptr %at, i64 1
  %operation = load i64, ptr %at
  %slot = getelementptr inbounds ptr, ptr @table, i64 %operation
  %target = load ptr, ptr %slot
  indirectbr ptr %target, [label %done, {labels}]
{handlers}done:
  ret i64 %sum
}}
",
        size = count + 1
    )
}
