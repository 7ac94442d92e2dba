// LLVM's optimisation remarks.
#include "function_state.h"

#include "llvm/Analysis/OptimizationRemarkEmitter.h"

using namespace llvm;
using namespace dde;

enum class RemarkKind : uint8_t { Passed, Missed, Analysis };

template <typename Remark>
static void emit(FunctionState *S, const char *Pass, Str Name, Instruction *At, Str Text) {
  // An instruction that lost its location is reported at its function.
  DiagnosticLocation Where = At && At->getDebugLoc() ? DiagnosticLocation(At->getDebugLoc())
                                                     : DiagnosticLocation(S->F.getSubprogram());
  Remark R(Pass, Name, Where, At ? At->getParent() : &S->F.getEntryBlock());
  R << StringRef(Text);
  S->get<OptimizationRemarkEmitterAnalysis>(Change::ControlFlow).emit(R);
}

extern "C" {

bool dde_wants_remarks(FunctionState *S, const char *Pass) {
  return OptimizationRemarkEmitter::allowExtraAnalysis(S->F, Pass);
}

void dde_remark(FunctionState *S, RemarkKind Kind, const char *Pass, Str Name, Instruction *At,
                Str Text) {
  switch (Kind) {
  case RemarkKind::Passed:
    return emit<OptimizationRemark>(S, Pass, Name, At, Text);
  case RemarkKind::Missed:
    return emit<OptimizationRemarkMissed>(S, Pass, Name, At, Text);
  case RemarkKind::Analysis:
    return emit<OptimizationRemarkAnalysis>(S, Pass, Name, At, Text);
  }
}
}
