// The state is saved for a report that only a failed check makes.
struct State { long registers[40]; };
void report(const State &before, long input);

long apply(const State &state, long input, long limit) {
  State saved = state;
  long next = state.registers[input & 31] + input;
  saved.registers[39] = next;
  if (next > limit) report(saved, input);
  return next;
}
