/* A template that only draws is sent at once if the line is free. Any other waits among the orders, with a copy of its
   values. */

/* Says whether there was room. */
static int inner_queue_template(inner_u8 tag, const inner_value *values) {
    inner_at at = inner_template(tag);
    unsigned start = inner_state.orders_len, end = start + 2u;
    inner_u8 parameter;
    for (parameter = 0; parameter < inner_data(at + 2u); parameter++) {
        int is_text = inner_data(at + 3u + parameter) != 0;
        const char *next = is_text ? values[parameter].text : (const char *)&values[parameter].number;
        unsigned first = end++;
        do {
            if (end >= PREFIX_WAITING_BYTES) return 0;
            inner_state.orders[end++] = next ? (inner_u8)*next : (inner_u8)0;
        } while (is_text && next && *next++ != 0);
        inner_state.orders[first] = (inner_u8)(end - first - 1u);
    }
    if (end > PREFIX_WAITING_BYTES) return 0;
    inner_state.orders[start] = tag;
    inner_state.orders[start + 1u] = (inner_u8)(end - start - 2u);
    inner_state.orders_len = (inner_u8)end;
    return 1;
}

static int inner_use(inner_u8 tag, const inner_value *values) {
    inner_at at = inner_template(tag);
    int only_draws = inner_data(at) != 0;
    int is_free = inner_state.depth == 0 && inner_state.wait == 0 && inner_state.orders_len == 0, can_stream = 1;
#if inner_has_keys
    if (inner_state.is_away) return PREFIX_ERROR_AWAY;
    is_free = is_free && inner_state.phase == inner_phase_playing && inner_state.unsent == 0 && !inner_state.reply &&
              !inner_state.has_retried && !inner_state.awaits_reading;
    can_stream = !inner_state.is_paced && inner_marks_due() < inner_streamed_marks;
#endif
    inner_state.has_shown_value = 1;
    if (!(only_draws && is_free && can_stream && values)) {
        if (inner_queue_template(tag, values)) {
            inner_run_unless_running();
            return 0;
        }
        if (inner_state.orders_len == 0 && !only_draws) return PREFIX_ERROR_VALUE;
        /* Values that are too long to wait go into an empty buffer, even on a line that is paced. */
#if inner_has_keys
        is_free = is_free && inner_is_quiet();
#endif
        if (!is_free) return PREFIX_ERROR_BUSY;
    }
    inner_state.is_running = 1;
    inner_state.values = values;
    inner_enter_template(at);
    while (inner_state.depth != 0) inner_step();
    inner_state.values = 0;
    inner_run();
    return 0;
}
