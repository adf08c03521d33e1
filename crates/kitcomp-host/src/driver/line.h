/* What may be sent when. Commands go in batches, and each batch ends with a numbered mark for the unit to echo. A mark
   says that its batch has left the unit's buffer, and one that is passed over says that bytes were lost. */

enum { inner_output_new, inner_output_polled, inner_output_first_copy, inner_output_second_copy };
enum { inner_reply_none, inner_reply_awaited, inner_reply_width, inner_reply_height, inner_reply_open };

static inner_u8 inner_marks_due(void) {
    return (inner_u8)(inner_state.asked - inner_state.answered);
}

static int inner_is_quiet(void) {
    return inner_marks_due() == 0 && inner_state.batch == 0;
}

static void inner_fill(unsigned count) {
    while (count-- != 0) inner_put(inner_filler);
}

static void inner_mark(void) {
    inner_state.batch = 0;
    inner_state.asked++;
    inner_say(inner_do_mark);
    inner_put(inner_state.asked | inner_first_mark);
}

static int inner_is_poll_urgent(void) {
    return inner_state.reading != inner_met || inner_state.has_sighted || inner_state.must_confirm;
}

/* Asks for the inputs and the key that is held, if that can be done now. Says whether it could. */
static int inner_poll(void) {
    if (inner_state.is_polling || inner_state.reply || inner_state.has_retried) return 0;
    if (inner_state.phase < inner_phase_resetting || inner_state.output_stage >= inner_output_first_copy) return 0;
    if (inner_state.misreads == inner_max_misreads || (inner_state.is_paced && !inner_is_quiet())) return 0;
    /* A neighbour that has restarted is selected again. */
    if (inner_is_poll_urgent()) inner_say(inner_do_select);
    if (inner_state.reading == inner_wanted) inner_state.reading = inner_asked;
    if (inner_state.free_panel == inner_wanted) inner_state.free_panel = inner_asked;
    inner_state.is_polling = 1;
    inner_state.has_keys_on = inner_state.now.reg[inner_reg_keys] != inner_keys_off;
    inner_state.poll = (inner_u8)(inner_state.asked + 1);
    inner_state.must_poll = 0;
    inner_state.since_poll = 0;
    if (!inner_state.knows_levels || inner_state.must_confirm) inner_say(inner_do_invert_inputs);
    inner_say(inner_do_open);
    inner_say(inner_do_read_inputs);
    if (inner_state.has_keys_on || inner_state.held != 0) inner_say(inner_do_read_key);
    inner_mark();
    return 1;
}

/* Macros wait for each mark, which gives the application its turn. Values do not, nor do calls that pile up. */
static int inner_streams(void) {
#if inner_has_templates
    if (inner_state.is_streaming) return !inner_state.is_paced;
#endif
    return !inner_state.is_paced && inner_do_orders_pile_up();
}

static int inner_make_room(unsigned len) {
    unsigned limit = inner_state.is_paced ? inner_paced_batch_len : inner_batch_len;
    if (inner_state.since_poll != 0 && inner_state.since_poll + len > inner_bytes_between_polls) inner_poll();
    if (inner_state.batch != 0 && inner_state.batch + len > limit) inner_mark();
    if (inner_marks_due() == 0 && !inner_state.awaits_reading) {
        /* After a silence a batch also starts with a mark, or a break could take its start unnoticed. */
        if (!inner_state.has_fresh_mark && inner_state.batch == 0) inner_mark();
        return 1;
    }
#if inner_has_templates
    /* The application's values are gone when its call returns. */
    if (inner_state.values) return 1;
#endif
    if (inner_state.awaits_reading || inner_state.has_retried) return 0;
    /* A batch that has begun may be filled. */
    if (inner_state.batch != 0 && inner_marks_due() == 1) return 1;
#if inner_has_templates
    if (inner_state.is_streaming && inner_marks_due() >= inner_streamed_marks) return 0;
#endif
    return inner_streams() && inner_marks_due() < inner_max_marks_due;
}

static inner_u8 inner_sum_in_a_byte(inner_u8 sum, unsigned more) {
    return (inner_u8)(more < 255u - sum ? sum + more : 255u);
}

/* Comes before each command of a step. If there is no room, the rest of the step is muted, and the step is taken again
   later. The commands that it has sent already are muted then. */
static void inner_begin(unsigned len) {
    inner_state.is_muted = 0;
    if (inner_state.commands_seen++ < inner_state.commands_sent) {
        inner_state.is_muted = 1;
    } else if (inner_state.is_cut || !inner_make_room(len)) {
        inner_state.is_cut = 1;
        inner_state.is_muted = 1;
    } else {
        inner_state.commands_sent++;
        inner_state.has_commands = 1;
        inner_state.since_poll += len;
        inner_state.batch = inner_sum_in_a_byte(inner_state.batch, len);
        inner_state.since_tick = inner_sum_in_a_byte(inner_state.since_tick, len);
    }
}
