#include "cli/print/qr_code.h"

#include <qrcodegen.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { QUIET_MODULES = 4 };

// A character is two modules tall, and its ink is the dark ones. A terminal is told the colours,
// since many cameras cannot read light on dark.
void qr_code_print(const char *text) {
    static const char *const blocks[] = {" ", "▀", "▄", "█"};
    uint8_t code[qrcodegen_BUFFER_LEN_MAX], scratch[qrcodegen_BUFFER_LEN_MAX];
    if (!qrcodegen_encodeText(text, scratch, code, qrcodegen_Ecc_LOW, qrcodegen_VERSION_MIN,
                              qrcodegen_VERSION_MAX, qrcodegen_Mask_AUTO, true))
        return;
    bool has_colors = isatty(STDOUT_FILENO) && !getenv("NO_COLOR");
    int end = qrcodegen_getSize(code) + QUIET_MODULES;
    for (int y = -QUIET_MODULES; y < end; y += 2) {
        if (has_colors) fputs("\033[38;5;16;48;5;231m", stdout);
        for (int x = -QUIET_MODULES; x < end; x++)
            fputs(blocks[qrcodegen_getModule(code, x, y) + 2 * qrcodegen_getModule(code, x, y + 1)],
                  stdout);
        puts(has_colors ? "\033[0m" : "");
    }
}
