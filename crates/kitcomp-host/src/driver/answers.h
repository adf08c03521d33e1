/* What the unit's bytes mean, and what is done when they do not come. Ticks may come in a burst, so silence alone never
   proves that anything was lost: it only has the driver ask again. */

/* The tenths of a second after which a silent unit counts as away. */
#ifndef inner_patience
#ifndef PREFIX_PATIENCE
#define PREFIX_PATIENCE inner_default_patience
#endif
#define inner_patience PREFIX_PATIENCE
#endif

/* The bit fields that count bytes stop at this. */
enum { inner_count_limit = 7 };

static void inner_forget_answer(void) {
    inner_state.mark_parts = 0;
    inner_state.frame_len = 0;
    inner_state.since_escape = 0;
    inner_state.has_heard = 0;
}

/* A write that was on its way may have hit any output. */
static void inner_lose_commands(void) {
    if (inner_state.phase == inner_phase_finding) return;
    if (inner_state.output_stage >= inner_output_first_copy) {
        inner_state.unsent = inner_state.known;
        inner_state.low = 0;
    }
    inner_state.output_stage = inner_output_new;
    inner_state.is_paced = 1;
    inner_state.needs_redraw = 1;
    inner_state.news |= PREFIX_NEWS_PACED;
}

/* The unit may have restarted meanwhile, which only a poll shows. */
static void inner_note_gap(void) {
    inner_state.reading = inner_wanted;
    inner_state.awaits_reading = inner_state.phase >= inner_phase_resetting;
}

/* Whether the unit has read the oldest question, and only its answer was damaged. */
static int inner_has_mark_parts(unsigned count) {
    return inner_state.mark_parts >= count && inner_state.since_escape == 0;
}

/* Takes the mark that is `count` after the last. One of the parts that have come is its own. */
static void inner_take_mark(inner_u8 count) {
    int is_testing = inner_state.phase == inner_phase_testing_line;
    int is_only_answer_damaged = count == 2 && inner_has_mark_parts(2) && !is_testing;
    if ((count > 1 && !is_only_answer_damaged) || (is_testing && inner_state.since_poll < inner_line_test_len)) {
        if (inner_state.has_commands) inner_lose_commands();
        inner_note_gap();
        /* A unit prints a question whose start is lost. A break that has taken one whole poll has ended in the silence
           after it, unless it was a very short one. With an address, the next question starts with commands that could
           have been hit unseen. */
        if (count > 2 || !inner_state.has_retried || inner_state.frame_len != 0 || inner_has_address)
            inner_state.doubts_screen = !inner_state.lacks_drawing;
    }
    if (inner_state.is_polling && (inner_u8)(inner_state.poll - inner_state.answered) <= count) {
        inner_state.is_polling = 0;
        /* The frame has its opener and the spare code too. */
        if (count == 1) inner_take_poll(inner_state.frame_len > 2u ? inner_state.frame_len - 2u : 0u);
    }
    inner_state.answered = (inner_u8)(inner_state.answered + count);
    if (inner_state.is_away) inner_state.news |= PREFIX_NEWS_READY;
    inner_state.has_fresh_mark = 1;
    inner_state.silence = 0;
    inner_state.overdue = 0;
    inner_state.unproven_orders = 0;
#if inner_has_templates
    inner_state.is_template_unproven = 0;
#endif
    inner_state.is_away = 0;
    if (inner_marks_due() == 0) inner_state.has_retried = 0;
    if (inner_is_quiet()) inner_state.has_commands = 0;
    inner_forget_answer();
}

static void inner_take_answer(inner_u8 byte) {
    inner_u8 count = (inner_u8)((byte - inner_state.answered) & ~inner_first_mark);
    int is_number = byte >= inner_first_mark && count != 0 && count <= inner_marks_due();
    int is_in_poll = inner_state.is_polling && inner_state.poll == (inner_u8)(inner_state.answered + 1);
    /* A unit that is caught in a longer echo sends the whole question back, and that does not count. */
    if (is_number && inner_state.recent[0] == inner_spare_code && inner_state.since_escape != inner_mark_len - 1u) {
        inner_take_mark(count);
        inner_state.recent[0] = 0;
        return;
    }
    if (inner_state.frame_len == 0) inner_sight(byte);
    if (inner_marks_due() == 0) return;
    inner_state.has_heard = 1;
    /* Before the first poll, `since_poll` counts the bytes that the test of the handshake has brought back. */
    if (inner_state.phase == inner_phase_testing_line && byte == 0) inner_state.since_poll++;
    if (inner_state.frame_len == 1 || inner_state.frame_len == 2) inner_state.frame[inner_state.frame_len - 1] = byte;
    if (inner_state.frame_len != 0 ? inner_state.frame_len != inner_count_limit : is_in_poll && byte == inner_opener)
        inner_state.frame_len++;
    if ((byte == inner_spare_code || (is_number && count == 1)) && inner_state.mark_parts < 2) inner_state.mark_parts++;
    if (byte == inner_escape) inner_state.since_escape = 1;
    else if (inner_state.since_escape != 0 && inner_state.since_escape != inner_count_limit) inner_state.since_escape++;
    inner_state.recent[1] = inner_state.recent[0];
    inner_state.recent[0] = byte;
}

/* Passes on the answer to a macro's own question. Until its height has come, `owed_at` holds a picture's width. */
static int inner_take_reply(inner_u8 byte) {
    if (inner_state.reply == inner_reply_awaited) {
        inner_sight(byte);
        if (byte == inner_opener) inner_state.reply = inner_state.owed ? inner_reply_open : inner_reply_width;
        return -1;
    }
    inner_state.silence = 0;
    inner_state.overdue = 0;
    if (inner_state.reply == inner_reply_width) {
        inner_state.owed_at = byte;
        inner_state.reply = inner_reply_height;
        return byte;
    }
    if (inner_state.reply == inner_reply_height)
        inner_state.owed = 1u + inner_picture_len((unsigned)inner_state.owed_at, (unsigned)byte);
    inner_state.reply = --inner_state.owed != 0 ? inner_reply_open : inner_reply_none;
    return byte;
}

/* What the program sends comes from the driver's own data, in exchange for any byte. So noise cannot change it. */
static int inner_take_byte(inner_u8 byte) {
    if (inner_state.reply) return inner_take_reply(byte);
    inner_take_answer(byte);
    if (inner_state.owed == inner_owed_byte) {
        inner_state.owed = 0;
        return (inner_u8)inner_state.owed_at;
    }
    if (inner_state.owed == 0) return -1;
    inner_state.owed--;
    return inner_data(inner_state.owed_at++);
}

/* Ends whatever command the unit may be caught in, and sends a mark. */
static void inner_retry(void) {
    int is_only_answer_damaged = inner_has_mark_parts(1), has_heard = inner_state.has_heard;
    int is_idle = !inner_state.has_retried && !inner_state.has_commands;
    unsigned filler_len = is_idle || is_only_answer_damaged ? inner_short_filler_len : inner_long_filler_len;
    int completes = inner_state.output_stage >= inner_output_first_copy && !is_only_answer_damaged;
    if (inner_state.reply) {
        inner_state.owed = 0;
        inner_state.reply = 0;
    }
    inner_state.has_retried = 1;
    inner_state.overdue = 0;
    inner_state.has_heard = 0;
    inner_note_gap();
    if (inner_state.is_away || inner_marks_due() >= inner_max_marks_due) {
        /* The next mark is still seen to have passed over some. */
        inner_state.answered = (inner_u8)(inner_state.asked - 2u);
        inner_state.is_polling = 0;
        inner_forget_answer();
    }
    if (completes) {
        /* A filler could become a port and its value. It is needed only by a unit that is caught in an echo. */
        if (!has_heard) filler_len = 0;
        inner_state.needs_redraw = 1;
        inner_complete_output();
    }
    inner_fill(filler_len);
    /* The unit was selected when it answered. Each further byte could become the value of an output. */
    if (inner_has_address && !is_only_answer_damaged && (!completes || inner_state.is_away)) {
        inner_say(inner_do_select);
        /* A unit that is caught in a mark may echo one of these bytes, so no part of a mark counts from here on. */
        inner_state.since_escape = inner_count_limit;
    }
    inner_mark();
}

/* Counts a tick without a mark, and asks again when one is overdue. */
static void inner_await_mark(void) {
    unsigned allowed = inner_state.has_retried ? inner_retry_tenths : inner_answer_tenths;
    if (inner_marks_due() == 0) return;
    if (inner_state.has_commands && !inner_state.has_retried && !inner_has_mark_parts(1))
        allowed = inner_drawing_tenths;
    if (inner_state.silence != 255) inner_state.silence++;
    if (++inner_state.overdue >= allowed) inner_retry();
}
