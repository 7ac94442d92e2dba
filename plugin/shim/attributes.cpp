// What functions, calls and modules carry besides their code, by name.
#include "ffi.h"

#include "llvm/IR/InstrTypes.h"
#include "llvm/IR/Module.h"

using namespace llvm;
using namespace dde;

struct Property {
  Str Name;
  Str Value;
};

static Property property(Attribute A) {
  if (A.isStringAttribute())
    return {str(A.getKindAsString()), str(A.getValueAsString())};
  return {str(Attribute::getNameFromAttrKind(A.getKindAsEnum())), {}};
}

extern "C" {

/// Those of a function or a call, or else those of its parameters and its result.
void dde_list_attributes(Value *V, bool OfParameters, Out<Property> To) {
  auto *Call = dyn_cast<CallBase>(V);
  AttributeList All = Call ? Call->getAttributes() : cast<Function>(V)->getAttributes();
  for (unsigned Index : All.indexes())
    if (OfParameters == (Index != AttributeList::FunctionIndex))
      for (Attribute A : All.getAttributes(Index))
        To.push(property(A));
}

void dde_symbol_extras(Function *F, Out<Property> To) {
  const Comdat *Group = F->getComdat();
  const std::pair<const char *, bool> Extras[] = {
      {"section", F->hasSection()},
      {"partition", F->hasPartition()},
      {"prefix", F->hasPrefixData()},
      {"prologue", F->hasPrologueData()},
      {"addrspace", F->getAddressSpace() != 0},
      {"comdat any", Group && Group->getSelectionKind() == Comdat::Any},
      {"comdat", Group && Group->getSelectionKind() != Comdat::Any},
  };
  for (auto [Name, IsThere] : Extras)
    if (IsThere)
      To.push({str(Name), {}});

  SmallVector<std::pair<unsigned, MDNode *>> Attached;
  SmallVector<StringRef> Names;
  F->getAllMetadata(Attached);
  if (!Attached.empty())
    F->getContext().getMDKindNames(Names);
  for (auto &Entry : Attached)
    To.push({str(Names[Entry.first]), {}});
}

void dde_module_flags(Module *M, Out<Property> To) {
  if (NamedMDNode *Flags = M->getNamedMetadata("llvm.module.flags"))
    for (MDNode *Flag : Flags->operands())
      To.push({str(cast<MDString>(Flag->getOperand(1))->getString()), {}});
}
}
