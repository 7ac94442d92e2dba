// try and catch, with a destructor for Java's finally.
int parse(int input);
void report(int code) noexcept;

struct Finally {
  int code;
  ~Finally() { report(code); }
};

int exceptional(int input) {
  int result = 0;
  Finally finally{input};
  try {
    result = parse(input);
    if (result < 0) throw result;
  } catch (int code) {
    result = -code;
  } catch (...) {
    result = -1;
  }
  return result;
}
