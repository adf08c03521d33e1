/* Prints a checksum of all that a driver with the prefix `lcd` writes for some calls, keys and ticks.
   An AVR, with its 16-bit int and its own way to flash, must print the same as a computer. */

#define LCD_IMPLEMENTATION
#include "lcd.h"

#ifdef __AVR__
#include <avr/io.h>
#include <avr/sleep.h>
static void print(char letter) {
    UCSR0B = 1 << TXEN0;
    while (!(UCSR0A & 1 << UDRE0)) {}
    UDR0 = (unsigned char)letter;
}
#else
#include <stdio.h>
#define print putchar
#endif

static unsigned long sum;

void lcd_write(const unsigned char *bytes, unsigned count) {
    while (count--) sum = (sum * 31 + *bytes++) & 0xFFFFFFFF;
}

int main(void) {
    unsigned char n;
    lcd_start();
    for (n = 1; n < 20; n++) {
        lcd_macro(n);
        lcd_received(n);
        lcd_tick();
    }
    for (n = 0; n < 8; n++, sum >>= 4) print((char)('a' + (sum & 15)));
    print('\n');
#ifdef __AVR__
    /* With interrupts off, this ends simavr. */
    sleep_mode();
#endif
    return 0;
}
