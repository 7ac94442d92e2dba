// The size of a vector of 24-byte records is computed again after a rare call.
#include <vector>
struct Record { long a, b, c; };
void compact(std::vector<Record> &);
void warn(unsigned long);
unsigned long spare(std::vector<Record> &records, unsigned long low, unsigned long high) {
  if (records.size() > high) compact(records);
  else if (records.size() < low) warn(low);
  return high - records.size();
}
