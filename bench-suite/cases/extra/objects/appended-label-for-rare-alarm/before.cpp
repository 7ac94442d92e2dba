// The label is appended to, piece by piece, and read only by an alarm.
#include <string>
void sound(const std::string &label);

bool watch(const std::string &sensor, int reading, int limit) {
  std::string label = "sensor ";
  label += sensor;
  label += " is over its limit";
  if (reading > limit) sound(label);
  return reading > limit;
}
