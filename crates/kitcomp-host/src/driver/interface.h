#ifdef __cplusplus
extern "C" {
#endif

/* The application supplies this. It must heed CTS, as the unit's buffer is small, and should
   return only when most of the bytes have left. It may call prefix_received, but none of the others. */
void prefix_write(const unsigned char *bytes, unsigned count);

/* Does what the unit would do at power-on. Call it before the others. */
void prefix_start(void);

/* Runs a normal macro: at once, or after one that is waiting. As on a unit, this ends a cycle. */
void prefix_macro(unsigned char n);

/* Takes each byte from the unit. Gives it back if it is the application's, else -1. */
int prefix_received(unsigned char byte);

/* Call it every tenth of a second. */
void prefix_tick(void);

#ifdef __cplusplus
}
#endif
