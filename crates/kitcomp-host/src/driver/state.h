/* A macro is a row of steps, each one of these and its values. A string is parts that each start
   with their length, then 0. A text ends with 0. A set of fonts is two bytes. */
enum {
    prefix_op_end,
    prefix_op_send,    /* string */
    prefix_op_send_in, /* fonts, string */
    prefix_op_share,   /* address of a string */
    prefix_op_set,     /* register, value */
    prefix_op_call,    /* kind, number */
    prefix_op_wait,    /* tenths */
    prefix_op_cycle,   /* first, last, tenths, whether back and forth */
    prefix_op_write,   /* fonts to draw in, shape, whether turned, four values, string, text */
    prefix_op_type,    /* fonts to draw in, text */
    prefix_op_menu,    /* what to do, first macro */
    /* These wait until the unit has sent all that the application is owed. */
    prefix_op_tell,    /* count, bytes */
    prefix_op_ask,     /* two bytes of length or 0 for a picture, string */
    prefix_op_read,    /* an input from 0, or another reading */
    prefix_op_tell_item
};

/* The kinds in the directory. A glyph's is that of fonts plus its font's number. */
enum { prefix_kind_normal, prefix_kind_touch, prefix_kind_port, prefix_kind_font };

/* Settings that a unit cannot be asked for. */
enum {
    prefix_reg_items, prefix_reg_chosen, prefix_reg_keys, prefix_reg_port_macros, prefix_reg_inverted,
    prefix_reg_driven, prefix_reg_font,
#if prefix_draws
    prefix_reg_zoom_x, prefix_reg_zoom_y, prefix_reg_mode, prefix_reg_pattern, prefix_reg_graphics_mode,
    prefix_reg_terminal_font, prefix_reg_column, prefix_reg_line, prefix_reg_cursor, prefix_reg_flash_tenths,
    prefix_reg_flashing,
#endif
    prefix_registers
};

enum { prefix_max_calls = 8, prefix_max_keys = 8, prefix_max_frame = 6 };

/* All of the driver's RAM. */
static struct {
    prefix_at stack[prefix_max_depth];
    prefix_u8 depth, reg[prefix_registers], wait, is_running;
    prefix_u8 calls[prefix_max_calls], first_call, call_count;
    struct {
        prefix_u8 is_on, turns_back, first, last, next, pause, rest;
    } cycle;
#if prefix_has_keys
    prefix_u8 keys[prefix_max_keys], first_key, key_count, held;
    prefix_u8 poll, frame[prefix_max_frame], frame_len, either[2];
    prefix_u8 levels, unconfirmed, port_macro, reading, reply, echo, silence, comeback;
    prefix_at echo_at;
    unsigned reply_left;
    unsigned knows_levels : 1, must_confirm : 1, must_poll : 1, may_have_missed : 1, is_gone : 1;
#endif
#if prefix_draws && prefix_has_keys
    /* A menu that the driver has drawn; its depth is 0 if there is none. */
    struct {
        prefix_u8 x, y, turned;
        prefix_size length, depth;
    } menu;
#endif
} prefix_state;

static unsigned prefix_word(prefix_at at) {
    return (unsigned)prefix_data(at) | (unsigned)prefix_data(at + 1u) << 8;
}

static prefix_at prefix_address(prefix_at at) {
#if prefix_address_len > 2
    return prefix_word(at) | (prefix_at)prefix_word(at + 2u) << 16;
#else
    return prefix_word(at);
#endif
}

/* Where something is stored, or 0. */
static prefix_at prefix_find(prefix_u8 kind, prefix_u8 number) {
    prefix_at at;
    for (at = prefix_directory; at != prefix_directory_end; at += 2u + prefix_address_len)
        if (prefix_data(at) == kind && prefix_data(at + 1u) == number) return prefix_address(at + 2u);
    return 0;
}

static int prefix_is_among(prefix_at fonts, prefix_u8 font) {
    return font != 0 && (prefix_word(fonts) >> (font - 1) & 1u) != 0;
}

static void prefix_copy(prefix_at at, prefix_at count) {
    prefix_u8 bytes[8], len;
    for (; count != 0; count -= len) {
        for (len = 0; len < sizeof bytes && len < count; len++) bytes[len] = prefix_data(at++);
        prefix_write(bytes, len);
    }
}

/* Sends a string or passes over it, and gives its end. */
static prefix_at prefix_pass(prefix_at at, int sends) {
    prefix_u8 len;
    for (; (len = prefix_data(at++)) != 0; at += len)
        if (sends) prefix_copy(at, len);
    return at;
}

#define prefix_say(at) prefix_pass(at, 1)

#if prefix_has_keys || prefix_draws
static void prefix_put(prefix_u8 byte) {
    prefix_write(&byte, 1);
}
#endif

/* Whether it was started. A call that goes too deep ends all macros. */
static int prefix_call(prefix_u8 kind, prefix_u8 number) {
    prefix_at at = prefix_find(kind, number);
    if (at == 0) return 0;
    if (prefix_state.depth == prefix_max_depth) {
        prefix_state.depth = prefix_state.cycle.is_on = 0;
#if prefix_has_keys
        prefix_state.port_macro = 0;
#endif
        return 0;
    }
    prefix_state.stack[prefix_state.depth++] = at;
    return 1;
}
