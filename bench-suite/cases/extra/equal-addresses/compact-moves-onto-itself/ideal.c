// before.c as an ideal pass would leave it.
struct entry { long live, data[9]; };

int compact(struct entry *e, int n) {
  int kept = 0;
  while (kept < n && e[kept].live) kept++;
  for (int i = kept; i < n; i++)
    if (e[i].live) e[kept++] = e[i];
  return kept;
}
