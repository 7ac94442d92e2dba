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

static AttributeList attributes(Value *V) {
  auto *Call = dyn_cast<CallBase>(V);
  return Call ? Call->getAttributes() : cast<Function>(V)->getAttributes();
}

static void list(AttributeSet Set, Out<Property> To) {
  for (Attribute A : Set)
    if (A.isStringAttribute())
      To.push({str(A.getKindAsString()), str(A.getValueAsString())});
    else
      To.push({str(Attribute::getNameFromAttrKind(A.getKindAsEnum())), {}});
}

extern "C" {

void dde_function_attributes(Value *V, Out<Property> To) { list(attributes(V).getFnAttrs(), To); }

void dde_parameter_attributes(Value *V, Out<Property> To) {
  AttributeList All = attributes(V);
  for (unsigned Index : All.indexes())
    if (Index != AttributeList::FunctionIndex)
      list(All.getAttributes(Index), To);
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
