/* An application for an eDIP's driver that was built with the prefix `lcd`. It leaves everything to the program that
   started it, which `application.rs` is a part of.

   A call comes in as a letter, a number, a text's length and the text. While it runs, `W`, a count and bytes go out
   for a write, and `R` and a count for a read, which is answered with a count and bytes. Then `=`, the result and
   the five bytes of an event go out. */

#include <stdio.h>
#include <stdlib.h>

#define LCD_IMPLEMENTATION
#define LCD_WITH_IMAGE
#include "lcd.h"

static unsigned char next(void) {
    int byte = getchar();
    if (byte == EOF) exit(0);
    return (unsigned char)byte;
}

void lcd_write(const unsigned char *bytes, unsigned count) {
    printf("W%c", (int)count);
    fwrite(bytes, 1, count, stdout);
}

unsigned lcd_read(unsigned char *bytes, unsigned count) {
    unsigned index;
    printf("R%c", (int)count);
    fflush(stdout);
    count = next();
    for (index = 0; index < count; index++) bytes[index] = next();
    return count;
}

static int call(unsigned char letter, unsigned char number, const char *text, lcd_event *event) {
    switch (letter) {
    case 's': return lcd_start();
    case 'p': return lcd_poll(event);
    case 'c': return lcd_is_current();
    case 'b': return lcd_burn();
    case 'm': return lcd_macro(number);
    case 'r': return lcd_use_reading(text, number);
#ifdef HAS_PULSE
    case 'u': return lcd_use_pulse(number);
#endif
    default: abort();
    }
}

int main(void) {
    for (;;) {
        char text[256] = {0};
        lcd_event event = {0, 0, 0, 0, 0};
        unsigned char letter = next(), number = next(), len = next(), index;
        int result;
        for (index = 0; index < len; index++) text[index] = (char)next();
        result = call(letter, number, text, &event);
        printf("=%c%c%c%c%c%c", result, event.kind, event.code, event.value, event.x, event.y);
        fflush(stdout);
    }
}
