/* Keys and inputs. A KIT frames nothing, and sends a key's code whenever it likes. No key has the
   code 0 or a spare one, so a poll has these echoed around its two answers: the inputs, and the key
   that is held. A third byte between them is a key, and that is always the last of the three. */

/* The tenths of a second after which a silent unit counts as gone. When it is back, the driver starts again. */
#ifndef PREFIX_PATIENCE
#define PREFIX_PATIENCE 30
#endif

enum { prefix_keys_off, prefix_keys_send_codes };
enum { prefix_poll_none, prefix_poll_sent, prefix_poll_open };
enum {
    prefix_reply_none, prefix_reply_echo, prefix_reply_sent, prefix_reply_width, prefix_reply_height, prefix_reply_open
};
enum { prefix_due_none, prefix_due_power_on, prefix_due_change };
enum { prefix_reading_none, prefix_reading_wanted, prefix_reading_asked, prefix_reading_done };
enum { prefix_read_inputs = 8, prefix_read_key, prefix_read_port_macro, prefix_read_nothing };

/* The ticks without a byte after which all old answers have come. */
enum { prefix_quiet_ticks = 3 };

/* The unit keeps its inputs inverted for the driver. A restart undoes that, and so gives itself away. */
static prefix_u8 prefix_inputs(void) {
    prefix_u8 levels = prefix_state.levels;
    return (prefix_u8)((prefix_state.reg[prefix_reg_inverted] ? levels : ~levels) & prefix_input_mask);
}

static void prefix_queue_key(prefix_u8 code) {
    if (prefix_state.key_count == prefix_max_keys) return;
    prefix_state.keys[(prefix_state.first_key + prefix_state.key_count++) % prefix_max_keys] = code;
}

static void prefix_release(void) {
    if (prefix_state.held != 0 && prefix_find(prefix_kind_touch, 0) != 0) prefix_queue_key(0);
    prefix_state.held = 0;
}

static void prefix_press(prefix_u8 code) {
    if (code == 0 || code == prefix_first_spare || code == prefix_second_spare) return;
    prefix_release();
    prefix_queue_key(code);
    prefix_state.held = code;
}

static void prefix_poll(void) {
    if (!prefix_state.must_poll || prefix_state.poll || prefix_state.reply || prefix_state.comeback) return;
    prefix_state.must_poll = 0;
    prefix_state.poll = prefix_poll_sent;
    if (prefix_state.reading == prefix_reading_wanted) prefix_state.reading = prefix_reading_asked;
    if (prefix_state.must_confirm) prefix_say(prefix_do_invert_inputs);
    prefix_say(prefix_do_poll);
}

/* New levels count once they are read a second time. Says whether they do. */
static int prefix_take_reading(prefix_u8 levels, prefix_u8 held) {
    prefix_u8 changed = (prefix_u8)((levels ^ prefix_state.levels) & prefix_input_mask);
    prefix_u8 *either = prefix_state.either, value;
    if (prefix_state.must_confirm && ((levels ^ prefix_state.unconfirmed) & prefix_input_mask) == prefix_input_mask) {
        prefix_state.is_gone = 1;
        prefix_state.comeback = prefix_quiet_ticks;
        return 0;
    }
    prefix_state.unconfirmed = levels;
    prefix_state.must_confirm = !prefix_state.must_confirm && (changed != 0 || !prefix_state.knows_levels);
    if (prefix_state.must_confirm) return 0;
    if (prefix_state.knows_levels && (changed & ~prefix_state.reg[prefix_reg_driven]) != 0)
        prefix_state.port_macro = prefix_due_change;
    /* Of a key that was let go at once, only this reading shows which byte it was. */
    value = either[0] == levels || either[1] == levels ? levels : prefix_state.levels;
    if (either[0] == value || either[1] == value) prefix_press((prefix_u8)(either[0] ^ either[1] ^ value));
    either[0] = either[1] = 0;
    if (prefix_state.may_have_missed && prefix_state.held == 0) prefix_press(held);
    if (held == 0) prefix_release();
    prefix_state.may_have_missed = 0;
    prefix_state.knows_levels = 1;
    prefix_state.levels = levels;
    if (prefix_state.reading == prefix_reading_asked) prefix_state.reading = prefix_reading_done;
    return 1;
}

static void prefix_take_frame(prefix_u8 byte) {
    prefix_u8 *frame = prefix_state.frame, len = prefix_state.frame_len, end = len;
    int is_sure = 0;
    while (end != 0 && frame[end - 1] != prefix_first_spare) end--;
    if (byte != prefix_second_spare || end-- == 0) {
        /* More than a frame can hold leaves only its end to be found. */
        if (len == prefix_max_frame) frame[len - 2] = 0;
        if (len < prefix_max_frame) prefix_state.frame_len++;
        frame[prefix_state.frame_len - 1] = byte;
        return;
    }
    /* A unit whose keys are off may not say which is held. */
    if (end == 1 || end == 2) {
        is_sure = prefix_take_reading(frame[0], (prefix_u8)(end == 2 ? frame[1] : 0));
    } else if (end == 3 && frame[2] == 0) {
        prefix_state.either[0] = frame[0];
        prefix_state.either[1] = frame[1];
    } else if (end != 0) {
        prefix_press(frame[end - 1]);
    }
    while (++end < len) prefix_press(frame[end]);
    if (!is_sure) prefix_state.must_poll = 1;
    prefix_state.poll = prefix_poll_none;
    prefix_state.silence = 0;
}

/* Says whether the byte is part of what the application is owed. */
static int prefix_take_reply(prefix_u8 byte) {
    prefix_u8 reply = prefix_state.reply;
    if (reply == prefix_reply_sent) {
        if (byte == 0) prefix_state.reply = prefix_state.reply_left ? prefix_reply_open : prefix_reply_width;
        return 0;
    }
    /* A key whose code is the next byte of an echo only changes places with it. */
    if (reply == prefix_reply_none || (reply == prefix_reply_echo && byte != prefix_state.echo)) return 0;
    prefix_state.silence = 0;
    if (reply == prefix_reply_width) {
        prefix_state.echo = byte;
        prefix_state.reply = prefix_reply_height;
        return 1;
    }
    if (reply == prefix_reply_height) {
        prefix_state.reply_left = 1u + prefix_picture_len((unsigned)prefix_state.echo, (unsigned)byte);
        prefix_state.reply = prefix_reply_open;
    }
    if (--prefix_state.reply_left == 0) {
        if (reply != prefix_reply_echo) prefix_state.may_have_missed = 1;
        prefix_state.reply = prefix_reply_none;
    } else if (reply == prefix_reply_echo) {
        prefix_state.echo = prefix_data(++prefix_state.echo_at);
    }
    return 1;
}

/* Answers come in the order of their questions, and no poll is sent while a reply is due. */
static int prefix_is_for_application(prefix_u8 byte) {
    if (prefix_state.is_gone) {
        if (prefix_state.comeback || byte == prefix_second_spare) prefix_state.comeback = prefix_quiet_ticks;
    } else if (prefix_state.poll == prefix_poll_open) {
        prefix_take_frame(byte);
    } else if (prefix_state.poll == prefix_poll_sent && byte == 0) {
        prefix_state.poll = prefix_poll_open;
        prefix_state.frame_len = 0;
    } else if (prefix_state.poll == prefix_poll_none && prefix_take_reply(byte)) {
        return 1;
    } else {
        prefix_press(byte);
    }
    return 0;
}

/* The application gets bytes only from the unit, so the unit is asked to echo them. */
static void prefix_ask_for_echo(prefix_u8 first, prefix_u8 count) {
    prefix_state.reply = prefix_reply_echo;
    prefix_state.reply_left = count;
    prefix_state.echo = first;
    prefix_say(prefix_do_echo);
    prefix_put(count);
}

/* `*given` is -1 while the byte that has just come leaves room for this one. */
static void prefix_tell(int *given, prefix_u8 byte) {
    if (prefix_state.is_gone) return;
    if (*given == -1) {
        *given = byte;
    } else {
        prefix_ask_for_echo(byte, 1);
        prefix_put(byte);
    }
}

/* Keys are muted meanwhile, as nothing could tell their codes from the answer. */
static prefix_at prefix_ask(prefix_at at) {
    int mutes = prefix_state.reg[prefix_reg_keys] != prefix_keys_off;
    if (prefix_state.is_gone) return prefix_pass(at + 2u, 0);
    prefix_state.reply = prefix_reply_sent;
    prefix_state.reply_left = prefix_word(at);
    if (mutes) prefix_say(prefix_do_mute_keys);
    prefix_say(prefix_do_mark);
    at = prefix_say(at + 2u);
    if (mutes) prefix_say(prefix_do_unmute_keys);
    return at;
}

/* Whether a poll has been answered that was sent after the first call. */
static int prefix_has_read(void) {
    if (prefix_state.reading == prefix_reading_done || prefix_state.is_gone) {
        prefix_state.reading = prefix_reading_none;
        return 1;
    }
    if (prefix_state.reading == prefix_reading_none) {
        prefix_state.reading = prefix_reading_wanted;
        prefix_state.must_poll = 1;
    }
    return 0;
}

static void prefix_use_reading(int *given, prefix_u8 what) {
    if (what < prefix_read_inputs) prefix_tell(given, (prefix_u8)(prefix_inputs() >> what & 1));
    if (what == prefix_read_inputs) prefix_tell(given, prefix_inputs());
    if (what == prefix_read_key) prefix_tell(given, prefix_state.held);
    if (what == prefix_read_port_macro && prefix_state.knows_levels) {
        prefix_state.port_macro = prefix_due_none;
        prefix_call(prefix_kind_port, prefix_inputs());
    }
}

/* Takes a waiting key, or else a change of the inputs. Says whether there was one. */
static int prefix_start_sensed(int *given) {
    prefix_u8 due = prefix_state.port_macro;
    if (prefix_state.key_count != 0) {
        prefix_u8 code = prefix_state.keys[prefix_state.first_key];
        if (prefix_call(prefix_kind_touch, code))
            prefix_state.cycle.is_on = 0;
        else if (prefix_state.reply)
            return 0;
        else if (prefix_state.reg[prefix_reg_keys] == prefix_keys_send_codes)
            prefix_tell(given, code);
        prefix_state.first_key = (prefix_u8)((prefix_state.first_key + 1) % prefix_max_keys);
        prefix_state.key_count--;
        return 1;
    }
    if (due == prefix_due_none || !prefix_state.knows_levels) return 0;
    prefix_state.port_macro = prefix_due_none;
    if (prefix_state.reg[prefix_reg_port_macros] && prefix_call(prefix_kind_port, prefix_inputs()) &&
        due == prefix_due_change)
        prefix_state.cycle.is_on = 0;
    return 1;
}

/* Counts a tick of silence. Says whether the unit is back, and must be started again. */
static int prefix_watch(void) {
    if (prefix_state.comeback) return --prefix_state.comeback == 0;
    if ((prefix_state.poll || prefix_state.reply) && ++prefix_state.silence >= PREFIX_PATIENCE)
        prefix_state.is_gone = 1;
    if (prefix_state.is_gone) prefix_state.poll = prefix_state.reply = 0;
    prefix_state.must_poll = 1;
    return 0;
}
