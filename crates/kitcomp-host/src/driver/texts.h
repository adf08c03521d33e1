/* A text is codes and then two zeros. In a template, a zero and a parameter from 1 stand for a host's text, and are
   followed by two bytes with the number of its coding. */
typedef struct {
    inner_at at;
#if inner_has_texts
    /* The rest of the host's text that ends at `at`. */
    const char *given;
#endif
} inner_reader;

static void inner_read_from(inner_reader *reader, inner_at at) {
    reader->at = at;
#if inner_has_texts
    reader->given = 0;
#endif
}

/* Gives 0 at the end, however often it is called. */
static inner_u8 inner_next(inner_reader *reader) {
#if inner_has_texts
    for (;;) {
        inner_u8 code = (inner_u8)(reader->given ? inner_next_code(&reader->given, inner_word(reader->at - 2u)) : 0u);
        inner_u8 parameter = inner_data(reader->at + 1u);
        if (code != 0) return code;
        reader->given = 0;
        if (inner_data(reader->at) != 0 || parameter-- == 0) break;
        reader->given =
            inner_state.values ? inner_state.values[parameter].text : (const char *)inner_stored_value(parameter);
        reader->at += 4u;
    }
#endif
    return inner_data(reader->at) != 0 ? inner_data(reader->at++) : (inner_u8)0;
}

/* Gives the text's end. */
static inner_at inner_measure(inner_at at, unsigned *len) {
    inner_reader reader;
    inner_read_from(&reader, at);
    for (*len = 0; inner_next(&reader) != 0;) ++*len;
    return reader.at + 2u;
}

/* Sends a text for the terminal, or with the string `head` a command that ends with one. Gives the text's end. */
static inner_at inner_send_text(inner_at head, inner_at at) {
    inner_reader reader;
    unsigned len;
    inner_at end = inner_measure(at, &len);
    inner_u8 code;
    int has_head = head != 0 && inner_data(head) != 0;
    inner_begin(has_head ? inner_string_len(head) + len + 1u : len);
    if (has_head) inner_say(head);
    for (inner_read_from(&reader, at); (code = inner_next(&reader)) != 0;) inner_put(code);
    if (has_head) inner_put(0);
    return end;
}
