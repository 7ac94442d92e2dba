#include <string>
void sound(const std::string &label);

bool watch(const std::string &sensor, int reading, int limit) {
  if (reading <= limit) return false;
  std::string label = "sensor ";
  label += sensor;
  label += " is over its limit";
  if (reading > limit) sound(label);
  return reading > limit;
}
