// For the links of invitations.
#pragma once

// Draws the text as a QR code on standard output, or nothing if it is too long for one.
void qr_code_print(const char *text);
