// before.cpp as an ideal pass would leave it.
struct Span { long start, end; };

long settle(Span *spans, const Span &candidate) {
  long length = candidate.end - candidate.start;
  if (length > 0) spans[0] = candidate;
  return length;
}
