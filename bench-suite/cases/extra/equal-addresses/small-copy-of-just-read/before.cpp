// The small copy is of words that were just read, or, mostly, of a span onto itself.
struct Span { long start, end; };

long settle(Span *spans, const Span &candidate) {
  long length = candidate.end - candidate.start;
  const Span *from = length > 0 ? &candidate : spans;
  spans[0] = *from;
  return length;
}
