// Builds screens of nested boxes and text, and lays each out again as it is resized and edited.
#include "driver.h"
#include "yoga/Yoga.h"
#include <cmath>
#include <vector>

namespace {

uint64_t state;
uint32_t below(uint32_t bound) { return random_below(&state, bound); }

YGSize measure_text(YGNodeConstRef node, float width, YGMeasureMode mode, float, YGMeasureMode) {
  float length = 7.0f * reinterpret_cast<uintptr_t>(YGNodeGetContext(node));
  if (mode == YGMeasureModeUndefined || length <= width)
    return {length, 16};
  return {width, 16 * std::ceil(length / std::fmax(width, 7.0f))};
}

void write_text(YGNodeRef node) {
  YGNodeSetContext(node, reinterpret_cast<void *>(uintptr_t{1} + below(60)));
}

YGNodeRef build(int depth, std::vector<YGNodeRef> &texts) {
  YGNodeRef node = YGNodeNew();
  const auto edge = YGEdge(below(4));
  YGNodeStyleSetMargin(node, edge, below(8));
  switch (below(12)) {
  case 0: YGNodeStyleSetWidthPercent(node, 20 + below(60)); break;
  case 1: YGNodeStyleSetMinHeight(node, 20 + below(40)); break;
  case 2: YGNodeStyleSetMaxWidth(node, 100 + below(300)); break;
  case 3: YGNodeStyleSetPositionType(node, YGPositionTypeAbsolute); break;
  case 4: case 5: YGNodeStyleSetFlexGrow(node, 1 + below(3)); break;
  case 6: case 7: YGNodeStyleSetFlexShrink(node, 1); break;
  }
  if (depth > 0) {
    YGNodeStyleSetFlexDirection(node, below(2) ? YGFlexDirectionRow : YGFlexDirectionColumn);
    YGNodeStyleSetFlexWrap(node, below(5) ? YGWrapNoWrap : YGWrapWrap);
    YGNodeStyleSetJustifyContent(node, YGJustify(below(5)));
    YGNodeStyleSetAlignItems(node, below(3) ? YGAlignStretch : YGAlignCenter);
    YGNodeStyleSetPadding(node, YGEdgeAll, below(6));
    for (uint32_t i = 0, count = 2 + below(4); i < count; i++)
      YGNodeInsertChild(node, build(below(4) ? depth - 1 : 0, texts), i);
  } else if (below(3)) {
    write_text(node);
    YGNodeSetMeasureFunc(node, measure_text);
    texts.push_back(node);
  } else {
    YGNodeStyleSetHeight(node, 16 + below(48));
    YGNodeStyleSetAspectRatio(node, 1.5f);
  }
  return node;
}

uint64_t absorb(uint64_t sum, YGNodeRef node) {
  sum = mix(mix(sum, std::lrint(YGNodeLayoutGetTop(node))), std::lrint(YGNodeLayoutGetWidth(node)));
  for (size_t i = 0; i < YGNodeGetChildCount(node); i++)
    sum = absorb(sum, YGNodeGetChild(node, i));
  return sum;
}

} // namespace

int main(int argc, char **argv) {
  require(argc == 3, "usage: yoga SEED SCREENS");
  state = atoi(argv[1]);
  uint64_t sum = 0;
  for (int screens = atoi(argv[2]); screens > 0; screens--) {
    std::vector<YGNodeRef> texts;
    YGNodeRef root = build(4, texts);
    for (int frame = 0; frame < 6; frame++) {
      YGNodeCalculateLayout(root, 400 + frame / 2 * 310, YGUndefined, YGDirectionLTR);
      sum = absorb(sum, root);
      for (size_t i = frame; i < texts.size(); i += 15) {
        write_text(texts[i]);
        YGNodeMarkDirty(texts[i]);
      }
    }
    YGNodeFreeRecursive(root);
  }
  print_checksum("layout", sum);
}
