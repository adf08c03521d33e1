/* The most bytes in one call of prefix_write or prefix_read, from 16 to 67. Arduino's I2C buffer holds 32. */
#ifndef PREFIX_PACKET
#ifdef ARDUINO
#define PREFIX_PACKET 32
#else
#define PREFIX_PACKET 48
#endif
#endif

/* After this many hundredths of a second, from 10 to 255, the unit gives up a packet that has lost a byte. It should
   be longer than a whole packet takes, so raise it on a UART below 9600 baud. */
#ifndef PREFIX_PACKET_TIMEOUT
#define PREFIX_PACKET_TIMEOUT 10
#endif

#define PREFIX_ERROR_SILENT (-1)  /* The unit does not answer, or its answers arrive damaged. */
#define PREFIX_ERROR_REFUSED (-2) /* It keeps refusing a packet: a macro keeps it busy, or the line is bad. */
#define PREFIX_ERROR_UNSURE (-3)  /* A command that must not run twice may have run, and was not sent again. */
#define PREFIX_ERROR_VALUE (-4)   /* A template does not take this value. Nothing was sent. */
#define PREFIX_ERROR_UNKNOWN (-5) /* The unit does not say which image it holds. */
#define PREFIX_ERROR_BURN (-6)    /* The unit is another model, or its EEPROM did not take the image. */

#define PREFIX_EVENT_KEY 1   /* A key without a touch macro, with its `code`. */
#define PREFIX_EVENT_MENU 2  /* A menu item without a menu macro, with its `code`. */
#define PREFIX_EVENT_BAR 3   /* The bar with the number `code` has the `value`. */
#define PREFIX_EVENT_TOUCH 4 /* A free area at `x`, `y`. The `code` is 0 for let go, 1 for touched, 2 for dragged. */
#define PREFIX_EVENT_BYTE 5  /* One byte of whatever else the program sends, in `code`. */

typedef struct {
    unsigned char kind, code, value, x, y;
} prefix_event;

#ifdef __cplusplus
extern "C" {
#endif

/* The application supplies these two. Each call is one transfer on a UART, I2C or SPI.
   prefix_write returns when the bytes have left.
   prefix_read gives how many bytes came before its timeout, which should be 20 to 100 ms. The driver has no other
   clock, so prefix_read should also take that long when an I2C unit does not answer to its address. On I2C and
   SPI, wait 6 microseconds before each byte that is read. On SPI, send 0xFF to read a byte. */
void prefix_write(const unsigned char *bytes, unsigned count);
unsigned prefix_read(unsigned char *bytes, unsigned count);

/* Finds the unit, and changes nothing on it. Gives 0, or a negative error after a few tries. */
int prefix_start(void);

/* Gives 1 with the next event, 0 if there is none, or a negative error. Call it often, and until it gives 0. */
int prefix_poll(prefix_event *event);

/* The functions below send commands, and any command stops the unit's timed macros. */

/* Gives 1 if the unit holds this source's image, 0 if it does not, and a negative error if that is not known. */
int prefix_is_current(void);

/* Writes the image to the unit's EEPROM, checks it and restarts the unit. Events that were waiting are dropped.
   The function exists only if PREFIX_WITH_IMAGE is defined together with PREFIX_IMPLEMENTATION. */
int prefix_burn(void);

/* Runs a normal macro, once. Gives 0, or a negative error after a few tries. */
int prefix_macro(unsigned char n);

/* TEMPLATES */
#ifdef __cplusplus
}
#endif
