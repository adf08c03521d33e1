typedef unsigned char prefix_u8;

#if defined(__AVR__) && !defined(__AVR_PM_BASE_ADDRESS__)
#if prefix_address_len > 2
#error "the macros and pictures are over 64 kB, which is all that an AVR reads with lpm"
#endif
#define prefix_flash __attribute__((__progmem__))
static prefix_u8 prefix_fetch(const prefix_u8 *place) {
    prefix_u8 byte;
    __asm__("lpm\n\tmov %0, r0" : "=r"(byte) : "z"(place) : "r0");
    return byte;
}
#else
#define prefix_flash
#define prefix_fetch(place) (*(place))
#endif
