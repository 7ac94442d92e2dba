struct State { long registers[40]; };
void report(const State &before, long input);

long apply(const State &state, long input, long limit) {
  long next = state.registers[input & 31] + input;
  if (next <= limit) return next;
  State saved = state;
  saved.registers[39] = next;
  if (next > limit) report(saved, input);
  return next;
}
