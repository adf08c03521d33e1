#define PREFIX_ERROR_AWAY (-1)  /* The unit does not answer. What was asked is not done, now or later. */
#define PREFIX_ERROR_BUSY (-2)  /* Too much is waiting already. Pass on the unit's bytes, and try again. */
#define PREFIX_ERROR_VALUE (-4) /* A template does not take this value. */

#define PREFIX_NEWS_READY 1   /* The screen has been drawn anew, or the unit is back. Send your values again. */
#define PREFIX_NEWS_AWAY 2    /* The unit has stopped answering. */
#define PREFIX_NEWS_PACED 4   /* Bytes were lost, so the line is now paced. Check that prefix_write heeds CTS. */
#define PREFIX_NEWS_REFUSED 8 /* A call or a value was dropped. */

#ifdef __cplusplus
extern "C" {
#endif

/* The application supplies this. It should heed CTS, as the unit's buffer is small, and should
   return only when most of the bytes have left. It may call prefix_received, but none of the others. */
void prefix_write(const unsigned char *bytes, unsigned count);

/* Does what the unit would do at power-on, but leaves each output as it is until a macro writes it.
   Call it before the others. */
void prefix_start(void);

/* Runs a normal macro, after all that was asked for before. As on a unit, this ends a cycle. */
void prefix_macro(unsigned char n);

/* The same, but it gives 0, or a negative error if the call is refused. */
int prefix_try_macro(unsigned char n);

/* Takes each byte from the unit. Gives a byte that the program sends to its host, or else -1. */
int prefix_received(unsigned char byte);

/* Call it every tenth of a second. */
void prefix_tick(void);

/* Gives a PREFIX_NEWS_ bit for each thing that has happened since the last call. */
int prefix_news(void);

/* TEMPLATES */
#ifdef __cplusplus
}
#endif
