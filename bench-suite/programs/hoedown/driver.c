/* Renders a manual as a table of contents and a body, and then curls its quotes. */
#include "driver.h"
#include "html.h"

static void render(hoedown_renderer *renderer, const char *text, size_t size) {
  hoedown_document *document =
      hoedown_document_new(renderer, HOEDOWN_EXT_BLOCK | HOEDOWN_EXT_SPAN, 16);
  hoedown_buffer *html = hoedown_buffer_new(1 << 16), *curled = hoedown_buffer_new(1 << 16);
  hoedown_document_render(document, html, (const uint8_t *)text, size);
  hoedown_html_smartypants(curled, html->data, html->size);
  print_checksum("html", mix_bytes(curled->size, curled->data, curled->size / 16));
  hoedown_buffer_free(curled);
  hoedown_buffer_free(html);
  hoedown_document_free(document);
  hoedown_html_renderer_free(renderer);
}

int main(int argc, char **argv) {
  require(argc == 2, "usage: hoedown FILE");
  size_t size;
  const char *text = read_file(argv[1], &size);
  render(hoedown_html_toc_renderer_new(3), text, size);
  render(hoedown_html_renderer_new(0, 3), text, size);
  return 0;
}
