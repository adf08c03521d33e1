/* The functions that the application calls, apart from the templates and the burn. */

/* How many tenths of a second the unit may take to say which image it holds. */
#define inner_identity_tenths 15u
/* After so many polls with nothing new, the start of a reply is no longer waiting for its end. */
#define inner_max_stale_polls 10u

/* Asks which image the unit holds. Gives 0 once `inner_state.image` says so, or an error. */
static int inner_identify(int may_drop_events) {
    inner_batch batch;
    inner_u8 asks, waits, looks;
    inner_state.image = inner_image_asked;
    for (asks = 0; asks < 2u; asks++) {
        /* A burn that was cut off may have taken the first question for data. */
        if (asks != 0) inner_state.owed = inner_longest_write;
        inner_open(&batch, 0);
        do {
            inner_begin(&batch);
            inner_put_stored(&batch, inner_identify_command, sizeof inner_identify_command);
        } while (inner_must_repeat(&batch));
        if (batch.fault != 0) return batch.fault;
        for (looks = waits = 0; waits < inner_identity_tenths && looks < inner_max_fetches; looks++) {
            int count = inner_collect();
            if (inner_state.image != inner_image_asked) return 0;
            if (count == PREFIX_ERROR_UNSURE) {
                if (!may_drop_events) return PREFIX_ERROR_UNKNOWN;
                inner_remove(0, inner_queue_len - inner_reply_head - inner_identity_len);
            } else if (count < 0) {
                return count;
            } else if (count == 0) {
                inner_rest(waits++ == 0 ? inner_moment : inner_tenth);
            }
        }
    }
    return PREFIX_ERROR_UNKNOWN;
}

int prefix_start(void) {
    inner_u8 spent = 0;
    int result;
    inner_state.is_lost = 0;
    do result = inner_select();
    while (result != 0 && inner_may_retry(&spent, result));
    if (result == 0) result = inner_limit_answers((inner_u8)(inner_packet_len - inner_answer_frame));
    /* A stray byte may pass for an acknowledgement, but not for a whole answer. */
    if (result == 0) result = inner_collect();
    return result > 0 || result == PREFIX_ERROR_UNSURE ? 0 : result;
}

int prefix_poll(prefix_event *event) {
    inner_u8 kind, fetches = 0;
    while ((kind = inner_next_kind()) == 0) {
        int count = inner_collect();
        if (count < 0) return count;
        if (count > 0 && ++fetches < inner_max_fetches) continue;
        /* The start of a reply whose end never comes was the end of a message of the program's own. */
        if (inner_state.queued == 0 || ++inner_state.stale_polls < inner_max_stale_polls) return inner_settle();
        inner_state.stale_polls = 0;
        kind = PREFIX_EVENT_BYTE;
        break;
    }
    inner_take_event(event, kind);
    return 1;
}

int prefix_is_current(void) {
    int fault = inner_identify(0);
    if (fault != 0) return fault;
    return inner_state.image == inner_image_untold ? PREFIX_ERROR_UNKNOWN : inner_state.image == inner_image_current;
}

int prefix_macro(unsigned char n) {
    inner_batch batch;
    inner_open(&batch, 1);
    do {
        inner_begin(&batch);
        inner_put_stored(&batch, inner_macro_command, sizeof inner_macro_command);
        inner_put(&batch, n);
    } while (inner_must_repeat(&batch));
    return batch.fault;
}
