/* Counts at the sites that the pass dde-waste has made. Each program and shared library has a copy of its
   own, and at its end writes its sites to a file in the folder that DDE_WASTE names. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

struct site {
  struct site *next;
  uint64_t is_listed, runs, needed, changed, has_value, value, spare;
  char description[];
};

static struct site *sites;

#define PROBE __attribute__((weak, visibility("hidden"))) void

PROBE __dde_runs(struct site *site, uint64_t unused) {
  (void)unused;
  site->runs++;
  if (!site->is_listed && !__atomic_exchange_n(&site->is_listed, 1, __ATOMIC_RELAXED))
    site->next = __atomic_exchange_n(&sites, site, __ATOMIC_RELAXED);
}

PROBE __dde_needed(struct site *site, uint64_t was_needed) { site->needed += was_needed; }

PROBE __dde_forget(struct site *site, uint64_t unused) {
  (void)unused;
  site->has_value = 0;
}

PROBE __dde_holds(struct site *site, uint64_t value) { site->has_value = 1, site->value = value; }

PROBE __dde_gives(struct site *site, uint64_t value) {
  __dde_runs(site, 0);
  site->needed += !site->has_value;
  site->changed += site->has_value && site->value != value;
  __dde_holds(site, value);
}

__attribute__((destructor)) static void write_sites(void) {
  const char *folder = getenv("DDE_WASTE");
  char path[4096];
  if (!folder || !sites)
    return;
  snprintf(path, sizeof path, "%s/%d-%p.sites", folder, (int)getpid(), (void *)&sites);
  FILE *file = fopen(path, "a");
  if (!file)
    return;
  for (struct site *site = sites; site; site = site->next)
    fprintf(file, "%llu\t%llu\t%llu\t%s\n", (unsigned long long)site->runs,
            (unsigned long long)site->needed, (unsigned long long)site->changed, site->description);
  fclose(file);
}
