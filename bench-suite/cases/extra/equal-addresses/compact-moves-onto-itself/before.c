// Until the first dead entry, each entry is copied onto itself.
struct entry { long live, data[9]; };

int compact(struct entry *e, int n) {
  int kept = 0;
  for (int i = 0; i < n; i++)
    if (e[i].live) e[kept++] = e[i];
  return kept;
}
