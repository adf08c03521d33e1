/* Reading the data. A string is parts that each start with their length, then 0. A set of fonts is two bytes. */

#if inner_has_templates
/* An order is a tag, then a macro's number or the length of a template's values. Each value starts with its length. */
static const inner_u8 *inner_stored_value(inner_u8 parameter) {
    const inner_u8 *value = inner_state.orders + 2;
    while (parameter-- != 0) value += *value + 1;
    return value + 1;
}

/* In a template, some bytes are holes for its numbers. A row of their table is an address and a parameter. */
static inner_u8 inner_data(inner_at at) {
    inner_at row;
    if (at < inner_templates || at >= inner_holes) return inner_stored(at);
    for (row = inner_holes; row != inner_holes_end; row += inner_address_len + 1u) {
        inner_u8 len, parameter = inner_stored(row + inner_address_len);
        inner_at hole = 0;
        for (len = inner_address_len; len != 0; len--) hole = hole << 8 | inner_stored(row + len - 1u);
        if (hole == at)
            return inner_state.values ? inner_state.values[parameter].number : *inner_stored_value(parameter);
    }
    return inner_stored(at);
}
#else
#define inner_data inner_stored
#endif

static unsigned inner_word(inner_at at) {
    return (unsigned)inner_data(at) | (unsigned)inner_data(at + 1u) << 8;
}

static inner_at inner_address(inner_at at) {
#if inner_address_len > 2
    return inner_word(at) | (inner_at)inner_word(at + 2u) << 16;
#else
    return inner_word(at);
#endif
}

/* A row of the directory is a kind, a number and an address. */
#define inner_row_len (2u + inner_address_len)

/* The row for something, or 0. */
static inner_at inner_find_row(inner_u8 kind, inner_u8 number) {
    inner_at at;
    for (at = inner_directory; at != inner_directory_end; at += inner_row_len)
        if (inner_stored(at) == kind && inner_stored(at + 1u) == number) return at;
    return 0;
}

/* Where something is stored, or 0. */
static inner_at inner_find(inner_u8 kind, inner_u8 number) {
    inner_at row = inner_find_row(kind, number);
    return row != 0 ? inner_address(row + 2u) : 0;
}

static int inner_is_among(inner_at fonts, inner_u8 font) {
    return font != 0 && (inner_word(fonts) >> (font - 1) & 1u) != 0;
}

static inner_at inner_string_end(inner_at at) {
    while (inner_data(at) != 0) at += inner_data(at) + 1u;
    return at + 1u;
}

/* A byte too many for each part after the first, which does not matter. */
static unsigned inner_string_len(inner_at at) {
    return inner_data(at) != 0 ? (unsigned)(inner_string_end(at) - at) - 2u : 0u;
}

/* Volatile, or the compiler would call memcpy. */
static void inner_move(volatile void *to, const void *from, unsigned len) {
    unsigned index;
    for (index = 0; index < len; index++) ((volatile inner_u8 *)to)[index] = ((const inner_u8 *)from)[index];
}

static void inner_out(const inner_u8 *bytes, unsigned count) {
#if inner_has_keys
    if (inner_state.is_muted) return;
#endif
    prefix_write(bytes, count);
}

#if inner_has_keys || inner_draws || inner_has_texts
static void inner_put(inner_u8 byte) {
    inner_out(&byte, 1);
}
#endif

/* Sends a string, and gives its end. */
static inner_at inner_say(inner_at at) {
    inner_u8 bytes[8], left, len;
    while ((left = inner_data(at++)) != 0)
        for (; left != 0; left = (inner_u8)(left - len)) {
            for (len = 0; len < sizeof bytes && len < left; len++) bytes[len] = inner_data(at++);
            inner_out(bytes, len);
        }
    return at;
}
