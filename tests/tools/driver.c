/* An application for a driver that was built with the prefix `lcd`.

   With a port's path, it plays there in real time and prints what the program sends. Without, each
   request on standard input is a letter and a byte: `s` start, `t` tick, `m` macro, `c` a call that
   may be refused, `r` a received byte, `l` a letter of a text, or `u`, which uses the template READING
   with that text and a level. `?` prints three lines of hex: what was written since, what was given
   back, and the news and the last result. */

#define _POSIX_C_SOURCE 200809L
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#include "lcd.h"
#define LCD_IMPLEMENTATION
#include "lcd.h"

static int port = -1;

void lcd_write(const unsigned char *bytes, unsigned count) {
    for (; count != 0; count--, bytes++)
        if (port < 0 ? printf("%02X ", *bytes) < 0 : write(port, bytes, 1) != 1) _exit(1);
}

static long tenths(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 10 + now.tv_nsec / 100000000;
}

static int play(void) {
    long ticked = tenths();
    for (lcd_start();; fflush(stdout)) {
        struct pollfd waiting = {port, POLLIN, 0};
        unsigned char byte;
        if (poll(&waiting, 1, 10) > 0) {
            int given;
            if (read(port, &byte, 1) != 1) return 1;
            if ((given = lcd_received(byte)) >= 0) putchar(given);
        } else if (ticked != tenths()) {
            ticked = tenths();
            lcd_tick();
        }
    }
}

static int obey(void) {
    static unsigned char given[1 << 16];
    static char text[256];
    unsigned count = 0, index;
    unsigned char text_len = 0;
    int request, value, result = 0;
    while ((request = getchar()) != EOF && (value = getchar()) != EOF) {
        if (request == 's') lcd_start();
        if (request == 't') lcd_tick();
        if (request == 'm') lcd_macro((unsigned char)value);
        if (request == 'c') result = lcd_try_macro((unsigned char)value);
        if (request == 'l') text[text_len++] = (char)value;
        text[text_len] = 0;
#ifdef HAS_READING
        if (request == 'u') result = lcd_use_reading(text, (unsigned char)value);
#else
        (void)text;
#endif
        if (request == 'u') text_len = 0;
        if (request == 'r' && (value = lcd_received((unsigned char)value)) >= 0) given[count++] = (unsigned char)value;
        if (request != '?') continue;
        putchar('\n');
        for (index = 0; index < count; index++) printf("%02X ", given[index]);
        printf("\n%02X %02X\n", (unsigned)lcd_news(), (unsigned)-result);
        fflush(stdout);
        count = 0;
    }
    return 0;
}

int main(int count, char **arguments) {
    if (count < 2) return obey();
    port = open(arguments[1], O_RDWR | O_NOCTTY);
    return port < 0 ? 1 : play();
}
