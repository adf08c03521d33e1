typedef unsigned char inner_u8;

#if defined(__AVR__) && !defined(__AVR_PM_BASE_ADDRESS__)
#if inner_address_len > 2
#error "the macros and pictures are over 64 kB, which is all that an AVR reads with lpm"
#endif
#define inner_flash __attribute__((__progmem__))
static inner_u8 inner_fetch(const inner_u8 *place) {
    inner_u8 byte;
    __asm__("lpm\n\tmov %0, r0" : "=r"(byte) : "z"(place) : "r0");
    return byte;
}
#else
#define inner_flash
#define inner_fetch(place) (*(place))
#endif
