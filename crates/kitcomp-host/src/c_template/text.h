/* Takes one character from a text in UTF-8. Gives 0 at the text's end, and U+FFFD for bytes that are not UTF-8. */
static unsigned long inner_next_character(const char **text) {
    unsigned long character, least;
    unsigned lead, following;
    if (*text == 0 || **text == 0) return 0;
    lead = (inner_u8)*(*text)++;
    if (lead < 0x80u) return lead;
    if (lead < 0xC2u || lead > 0xF4u) return 0xFFFDu;
    following = lead < 0xE0u ? 1u : lead < 0xF0u ? 2u : 3u;
    least = following == 3u ? 0x10000ul : following == 2u ? 0x800ul : 0x80ul;
    for (character = lead & (0x3Fu >> following); following != 0; following--) {
        if (((inner_u8)**text & 0xC0u) != 0x80u) return 0xFFFDu;
        character = character << 6 | ((inner_u8)*(*text)++ & 0x3Fu);
    }
    return character < least ? 0xFFFDul : character;
}

static int inner_is_longer(const char *text, unsigned limit) {
    while (inner_next_character(&text) != 0)
        if (limit-- == 0) return 1;
    return 0;
}

/* Takes one character from a text. Gives 0 at the text's end. Otherwise the low byte is the character's code, and
   the high byte is 0 or the escape that must be sent before it. */
static unsigned inner_next_code(const char **text, unsigned coding) {
    /* A row of the table. The first three bytes are the first character of a stretch. */
    enum { inner_row_count = 3, inner_row_code, inner_row_escape, inner_row_len };
    const inner_u8 *row = inner_codings + coding * inner_row_len;
    unsigned long character = inner_next_character(text);
    unsigned code;
    if (character == 0) return 0;
    for (; inner_fetch(row + inner_row_count) != 0; row += inner_row_len) {
        unsigned long first = (unsigned long)inner_fetch(row + 2) << 16 | (unsigned)inner_fetch(row + 1) << 8;
        unsigned long offset = character - (first | inner_fetch(row));
        if (offset >= inner_fetch(row + inner_row_count)) continue;
        code = inner_fetch(row + inner_row_code) + (unsigned)offset;
        return (unsigned)inner_fetch(row + inner_row_escape) << 8 | code;
    }
    return inner_fallback;
}
