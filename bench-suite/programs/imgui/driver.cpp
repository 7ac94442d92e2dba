// Runs an editor's interface without a screen, while a mouse wanders, clicks and types.
#include "driver.h"
#include "imgui.h"

namespace {

struct Item {
  char name[24] = "untitled";
  bool visible = true;
  float weight = 0.5f, colour[3] = {0.2f, 0.5f, 0.9f};
  int kind = 0;
} items[40];

void begin_window(const char *title, float left) {
  ImGui::SetNextWindowPos({left, 0});
  ImGui::SetNextWindowSize({500, 700});
  ImGui::Begin(title, nullptr, ImGuiWindowFlags_NoCollapse);
}

void inspector() {
  begin_window("Inspector", 0);
  for (int i = 0; i < 6; i++) {
    Item &item = items[i];
    if (!ImGui::TreeNodeEx(&item, ImGuiTreeNodeFlags_DefaultOpen, "Item %d", i))
      continue;
    ImGui::InputText("Name", item.name, sizeof item.name);
    ImGui::Checkbox("Visible", &item.visible);
    ImGui::SameLine();
    if (ImGui::Button("Reset"))
      item = Item();
    ImGui::SliderFloat("Weight", &item.weight, 0, 1);
    ImGui::ColorEdit3("Colour", item.colour);
    ImGui::Combo("Kind", &item.kind, "Mesh\0Light\0Camera\0");
    ImGui::TreePop();
  }
  ImGui::End();
}

void overview() {
  begin_window("Overview", 500);
  ImGui::TextWrapped("Each row is an item of the scene. Click a row to show or hide the item, and "
                     "drag the border of a column to resize it.");
  ImGui::PlotLines("Weights", &items[0].weight, IM_ARRAYSIZE(items), 0, nullptr, 0, 1, {0, 60},
                   sizeof(Item));
  if (ImGui::BeginTable("Items", 2, ImGuiTableFlags_Borders | ImGuiTableFlags_Resizable)) {
    for (Item &item : items) {
      ImGui::PushID(int(&item - items));
      ImGui::TableNextColumn();
      ImGui::Selectable(item.name, &item.visible);
      ImGui::TableNextColumn();
      ImGui::ProgressBar(item.weight);
      ImGui::PopID();
    }
    ImGui::EndTable();
  }
  ImGui::End();
}

} // namespace

int main(int argc, char **argv) {
  require(argc == 3, "usage: imgui SEED FRAMES");
  uint64_t state = atoi(argv[1]), sum = 0;
  ImGui::CreateContext();
  ImGuiIO &io = ImGui::GetIO();
  io.IniFilename = nullptr;
  io.DisplaySize = {1000, 700};
  require(io.Fonts->Build(), "rasterize the font");
  for (int frame = 0; frame < atoi(argv[2]); frame++) {
    if (frame % 6 == 0) {
      float x = random_below(&state, 1000);
      io.AddMousePosEvent(x, random_below(&state, 700));
      io.AddInputCharacter('a' + random_below(&state, 26));
    }
    io.AddMouseButtonEvent(0, frame % 6 == 3);
    ImGui::NewFrame();
    inspector();
    overview();
    ImGui::Render();
    sum = mix(sum, ImGui::GetDrawData()->TotalVtxCount);
  }
  ImGui::DestroyContext();
  print_checksum("vertices", sum);
}
