/* Disassembles random bytes in two syntaxes, and assembles some of the instructions again. */
#include "Zycore/Status.h"
#include "Zydis/Zydis.h"
#include "driver.h"
#include <string.h>

int main(int argc, char **argv) {
  require(argc == 3, "usage: zydis SEED INSTRUCTIONS");
  uint64_t state = atoi(argv[1]), sum = 0;
  ZydisDecoder decoder;
  ZydisFormatter formatters[2];
  ZydisDecoderInit(&decoder, ZYDIS_MACHINE_MODE_LONG_64, ZYDIS_STACK_WIDTH_64);
  ZydisFormatterInit(&formatters[0], ZYDIS_FORMATTER_STYLE_INTEL);
  ZydisFormatterInit(&formatters[1], ZYDIS_FORMATTER_STYLE_ATT);
  for (int i = 0; i < atoi(argv[2]); i++) {
    uint8_t code[ZYDIS_MAX_INSTRUCTION_LENGTH];
    for (size_t at = 0; at < sizeof code; at++)
      code[at] = random_below(&state, 256);
    /* Compiled code is mostly moves and arithmetic with these first bytes. */
    if (random_below(&state, 4))
      code[0] = "\x48\x48\x4c\x41\x89\x8b\x0f\x83"[code[0] % 8];
    ZydisDecodedInstruction instruction;
    ZydisDecodedOperand operands[ZYDIS_MAX_OPERAND_COUNT];
    if (ZYAN_FAILED(ZydisDecoderDecodeFull(&decoder, code, sizeof code, &instruction, operands)))
      continue;
    char text[256];
    ZyanU8 count = instruction.operand_count_visible;
    require(ZYAN_SUCCESS(ZydisFormatterFormatInstruction(&formatters[i % 2], &instruction, operands,
                                                         count, text, sizeof text, 4 * i, NULL)),
            "print");
    sum = mix_bytes(sum, text, strlen(text));
    ZydisEncoderRequest request;
    ZyanUSize size = sizeof code;
    if (i % 3 == 0 &&
        ZYAN_SUCCESS(ZydisEncoderDecodedInstructionToEncoderRequest(&instruction, operands,
                                                                    count, &request)) &&
        ZYAN_SUCCESS(ZydisEncoderEncodeInstruction(&request, code, &size)))
      sum = mix_bytes(sum, code, size);
  }
  print_checksum("listing", sum);
  return 0;
}
