// before.cpp as an ideal pass would leave it.
#include <vector>
struct Record { long a, b, c; };
void compact(std::vector<Record> &);
void warn(unsigned long);
unsigned long spare(std::vector<Record> &records, unsigned long low, unsigned long high) {
  if (records.size() > high) compact(records);
  else if (records.size() < low) warn(low);
  else return high - records.size();
  return high - records.size();
}
