#include "kernel.h"

ON_ROWS(breadth_first) {
  int *distance = out, *queue = out + m->count, head = 0, tail = 0;
  memset(distance, -1, m->count * sizeof *distance);
  for (; tail < 8; tail++)
    distance[queue[tail] = tail] = 0;
  while (head < tail) {
    int from = queue[head++];
    for (int edge = m->start[from]; edge < m->start[from + 1]; edge++) {
      int to = m->column[edge];
      if (distance[to] < 0) {
        distance[to] = distance[from] + 1;
        queue[tail++] = to;
      }
    }
  }
  return tail;
}

ON_ROWS(bellman_ford) {
  for (int node = 0; node < m->count; node++)
    out[node] = node % 64 ? INT_MAX / 2 : 0;
  long relaxed = 0;
  for (int pass = 0; pass < 3; pass++)
    for (int from = 0; from < m->count; from++)
      for (int edge = m->start[from]; edge < m->start[from + 1]; edge++)
        if (out[from] + m->weight[edge] < out[m->column[edge]]) {
          out[m->column[edge]] = out[from] + m->weight[edge];
          relaxed++;
        }
  return relaxed;
}

static int find_root(int *parent, int node) {
  while (parent[node] != node)
    node = parent[node] = parent[parent[node]];
  return node;
}

ON_ROWS(union_find) {
  int *parent = out, *size = out + m->count, components = m->count;
  for (int node = 0; node < m->count; node++) {
    parent[node] = node;
    size[node] = 1;
  }
  for (int from = 0; from < m->count; from++)
    for (int edge = m->start[from]; edge < m->start[from + 1]; edge++) {
      int big = find_root(parent, from), small = find_root(parent, m->column[edge]);
      if (big == small)
        continue;
      if (size[big] < size[small])
        swap(&big, &small);
      parent[small] = big;
      size[big] += size[small];
      components--;
    }
  return components;
}

ON_ROWS(lightest_edges) {
  long total = 0;
  for (int node = 0; node < m->count; node++) {
    int lightest = -1;
    for (int edge = m->start[node]; edge < m->start[node + 1]; edge++)
      if (lightest < 0 || m->weight[edge] < m->weight[lightest])
        lightest = edge;
    total += out[node] = lightest;
  }
  return total;
}

/* The data is the matrix of a complete graph. */
ON_NUMBERS(dense_dijkstra, 128 * 128) {
  int nodes = sqrt(n), *distance = out, *done = out + nodes;
  for (int node = 0; node < nodes; node++) {
    distance[node] = a[node];
    done[node] = 0;
  }
  for (int step = 0; step < nodes; step++) {
    int nearest = -1;
    for (int node = 0; node < nodes; node++)
      if (!done[node] && (nearest == -1 || distance[node] < distance[nearest]))
        nearest = node;
    done[nearest] = 1;
    for (int node = 0; node < nodes; node++)
      distance[node] = min(distance[node], distance[nearest] + a[nearest * nodes + node]);
  }
  return distance[nodes - 1];
}

ON_NUMBERS(floyd_warshall, 48 * 48) {
  int nodes = sqrt(n);
  memcpy(out, a, n * sizeof *a);
  for (int k = 0; k < nodes; k++)
    for (int i = 0; i < nodes; i++)
      for (int j = 0; j < nodes; j++)
        if (out[i * nodes + k] + out[k * nodes + j] < out[i * nodes + j])
          out[i * nodes + j] = out[i * nodes + k] + out[k * nodes + j];
  return out[n - 1];
}
