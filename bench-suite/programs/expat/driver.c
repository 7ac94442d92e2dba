/* Streams a document through Expat, once plainly and once resolving namespaces. */
#include "driver.h"
#include "expat.h"
#include <string.h>

enum { CHUNK = 16384 };

static void on_start(void *data, const XML_Char *name, const XML_Char **attributes) {
  uint64_t *sum = data;
  *sum = mix(*sum, strlen(name));
  for (; *attributes; attributes += 2)
    *sum = mix_bytes(*sum, attributes[1], strlen(attributes[1]));
}

static void on_end(void *data, const XML_Char *name) {
  uint64_t *sum = data;
  *sum = mix(*sum, (unsigned char)name[0]);
}

static void on_text(void *data, const XML_Char *text, int length) {
  uint64_t *sum = data;
  *sum = mix(mix(*sum, (uint64_t)length), length ? (unsigned char)text[length - 1] : 0);
}

static void parse(XML_Parser parser, const char *document, size_t size) {
  uint64_t sum = 0;
  XML_SetHashSalt(parser, 1);
  XML_SetUserData(parser, &sum);
  XML_SetElementHandler(parser, on_start, on_end);
  XML_SetCharacterDataHandler(parser, on_text);
  for (size_t at = 0; at < size; at += CHUNK) {
    int last = size - at <= CHUNK;
    require(XML_Parse(parser, document + at, last ? (int)(size - at) : CHUNK, last) == XML_STATUS_OK,
            "parse");
  }
  print_checksum("events", mix(sum, XML_GetCurrentLineNumber(parser)));
  XML_ParserFree(parser);
}

int main(int argc, char **argv) {
  require(argc == 2, "usage: expat FILE");
  size_t size;
  const char *document = read_file(argv[1], &size);
  parse(XML_ParserCreate(NULL), document, size);
  parse(XML_ParserCreateNS(NULL, '|'), document, size);
  return 0;
}
