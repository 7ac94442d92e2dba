/* Loads generated YAML documents with LibYAML, and emits each again. */
#include "driver.h"
#include "yaml.h"

enum { ITEMS_PER_DOCUMENT = 50, BYTES_PER_ITEM = 512 };

static const char *word(uint64_t *state) {
  static const char *const words[] = {"bolt",   "washer", "bracket", "hinge", "left",  "zinc",
                                      "coated", "spare",  "pack of", "north", "shelf", "café"};
  return words[random_below(state, sizeof words / sizeof *words)];
}

/* One entry of a sequence, with plain, quoted, flow and block values. Returns its end. */
static char *write_item(char *out, int id, uint64_t *state) {
  out += sprintf(out, "- id: %d\n  name: %s", id, word(state));
  out += sprintf(out, " %s\n  tags: [new", word(state));
  for (uint32_t tags = random_below(state, 4); tags > 0; tags--)
    out += sprintf(out, ", '%s'", word(state));
  out += sprintf(out, "]\n  stock:\n    count: %u # checked\n", random_below(state, 5000));
  out += sprintf(out, "    place: \"%s\\t%d\"\n", word(state), id % 40);
  if (random_below(state, 3) == 0) {
    out += sprintf(out, "  note: >\n   ");
    for (int words = 1; words < 20; words++)
      out += sprintf(out, words % 8 ? " %s" : " %s\n   ", word(state));
    out += sprintf(out, "\n");
  }
  return out;
}

static int add_to_checksum(void *sum, unsigned char *bytes, size_t size) {
  *(uint64_t *)sum = mix_bytes(*(uint64_t *)sum, bytes, size);
  return 1;
}

int main(int argc, char **argv) {
  require(argc == 3, "usage: yaml SEED ITEMS");
  uint64_t state = (uint64_t)atoi(argv[1]), sum = 0;
  int items = atoi(argv[2]);
  char *text = malloc((size_t)items * BYTES_PER_ITEM), *end = text;
  for (int id = 0; id < items; id++) {
    if (id % ITEMS_PER_DOCUMENT == 0)
      end += sprintf(end, "---\n");
    end = write_item(end, id, &state);
  }

  yaml_parser_t parser;
  yaml_emitter_t emitter;
  require(yaml_parser_initialize(&parser) && yaml_emitter_initialize(&emitter), "initialise");
  yaml_parser_set_input_string(&parser, (const unsigned char *)text, (size_t)(end - text));
  yaml_emitter_set_output(&emitter, add_to_checksum, &sum);
  for (int id = 0; id < items; id += ITEMS_PER_DOCUMENT) {
    yaml_document_t document;
    require(yaml_parser_load(&parser, &document), "load");
    require(yaml_emitter_dump(&emitter, &document), "emit");
  }
  require(yaml_emitter_close(&emitter) && yaml_emitter_flush(&emitter), "close");
  print_checksum("emitted", sum);
  return 0;
}
