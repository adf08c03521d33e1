/* An Arduino Uno in simavr, which runs the program that is named on the command line.

   For each count and bytes on standard input, it gives the bytes to the UART and runs for a millisecond. Then it
   prints the level of pin 13, a count, and the bytes that the UART has sent. */

#include <stdio.h>

#include <avr_ioport.h>
#include <avr_uart.h>
#include <sim_avr.h>
#include <sim_elf.h>

enum { FREQUENCY = 16000000, PIN_13_IN_PORT_B = 5 };

static unsigned char sent[255], sent_count;

static void on_sent(avr_irq_t *irq, uint32_t byte, void *unused) {
    (void)irq, (void)unused;
    sent[sent_count++] = (unsigned char)byte;
}

int main(int argument_count, char **arguments) {
    static elf_firmware_t firmware;
    avr_t *avr = avr_make_mcu_by_name("atmega328p");
    uint32_t no_flags = 0;
    int count;
    if (argument_count != 2 || avr == NULL || elf_read_firmware(arguments[1], &firmware) != 0) return 1;
    avr_init(avr);
    firmware.frequency = FREQUENCY;
    avr_load_firmware(avr, &firmware);
    /* Otherwise simavr prints what is sent, and sleeps while the program waits for a byte. */
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &no_flags);
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUTPUT), on_sent, NULL);
    /* A line of its own ends whatever simavr has printed so far. */
    puts("\nrunning");
    for (fflush(stdout); (count = getchar()) != EOF; fflush(stdout)) {
        avr_cycle_count_t end = avr->cycle + FREQUENCY / 1000;
        while (count-- > 0) avr_raise_irq(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_INPUT), (uint32_t)getchar());
        while (avr->cycle < end)
            if (avr_run(avr) >= cpu_Done) return 1;
        putchar((int)avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ('B'), PIN_13_IN_PORT_B)->value);
        putchar(sent_count);
        fwrite(sent, 1, sent_count, stdout);
        sent_count = 0;
    }
    return 0;
}
