// What users say of single functions, and what an object says of its making.
#include "ffi.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/SpecialCaseList.h"

using namespace llvm;
using namespace dde;

struct Annotation {
  Function *Of;
  Str Text;
};

/// Some versions of LLVM give the number of the file too.
template <typename Blame> static unsigned lineOf(Blame Found) {
  if constexpr (std::is_integral_v<Blame>)
    return Found;
  else
    return Found.second;
}

extern "C" {

/// The list refers to `Text`, which must outlive it.
SpecialCaseList *dde_case_list_new(Str Text, Out<char> Complaint) {
  std::string Error;
  auto List = SpecialCaseList::create(MemoryBuffer::getMemBuffer(Text).get(), Error);
  write(Complaint, Error);
  return List.release();
}

void dde_case_list_delete(SpecialCaseList *List) { delete List; }

/// The number of the last line that matches, or 0.
unsigned dde_case_list_line(SpecialCaseList *List, Str Section, Str Prefix, Str Query,
                            Str Category) {
  return lineOf(List->inSectionBlame(Section, Prefix, Query, Category));
}

void dde_module_annotations(Module *M, Out<Annotation> To) {
  GlobalVariable *All = M->getNamedGlobal("llvm.global.annotations");
  if (!All || !All->hasInitializer())
    return;
  for (Value *Entry : All->getInitializer()->operands()) {
    auto *Fields = dyn_cast<ConstantStruct>(Entry);
    if (!Fields || Fields->getNumOperands() < 2)
      continue;
    auto *F = dyn_cast<Function>(Fields->getOperand(0)->stripPointerCasts());
    if (StringRef Text; F && getConstantStringInfo(Fields->getOperand(1), Text))
      To.push({F, str(Text)});
  }
}

void dde_module_source(Module *M, Out<char> To) { write(To, M->getSourceFileName()); }

void dde_module_add_ident(Module *M, Str Text) {
  NamedMDNode *Idents = M->getNamedMetadata("llvm.ident");
  MDNode *Ours = MDNode::get(M->getContext(), MDString::get(M->getContext(), Text));
  if (Idents && !is_contained(Idents->operands(), Ours))
    Idents->addOperand(Ours);
}
}
