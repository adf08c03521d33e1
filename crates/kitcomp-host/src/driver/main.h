/* The main loop, and the functions of the interface. */

static void inner_start(void) {
    /* Volatile, or the compiler would call memset. */
    volatile inner_u8 *bytes = (volatile inner_u8 *)&inner_state;
    unsigned index;
    for (index = 0; index < sizeof inner_state; index++) bytes[index] = 0;
    inner_state.is_running = 1;
#if inner_has_keys
    inner_state.output_levels = 255;
    inner_state.port_macro = inner_has_port_macros ? inner_due_power_on : inner_due_none;
    /* The unit may be in the middle of a command from before the microcontroller was reset. */
    inner_state.has_commands = 1;
    inner_say(inner_do_select);
    inner_mark();
#else
    /* This unit cannot be asked whether it is in the middle of a picture. A command that does no harm ends that. */
#if inner_has_pictures
    for (index = 0; index < inner_long_filler_len; index += inner_string_len(inner_do_stop_flashing))
        inner_say(inner_do_stop_flashing);
#endif
    inner_say(inner_do_select);
    inner_state.news = PREFIX_NEWS_READY;
    inner_enter(inner_find(inner_kind_normal, 0));
    inner_enter(inner_reset);
#endif
}

/* Does one thing for the macros, and says whether it could. */
static int inner_work(void) {
    if (inner_state.wait != 0) return 0;
#if inner_has_templates
    if (inner_state.stale_styles != 0) return inner_step();
#endif
    return inner_state.depth != 0 ? inner_step() : inner_start_next();
}

#if inner_has_keys
/* Does one thing, and says whether it could. */
static int inner_go_on(void) {
    if (inner_state.has_restarted && !inner_state.must_confirm) {
        inner_u8 news = inner_state.news;
        if (inner_state.orders_len != 0) news |= PREFIX_NEWS_REFUSED;
        inner_start();
        inner_state.news = news;
        return 1;
    }
    if (inner_state.has_retried) return 0;
    if (inner_is_poll_urgent() && inner_poll()) return 1;
    if (inner_state.unsent == 0) {
        if (inner_work()) return 1;
    } else if (inner_may_write_output()) {
        inner_write_output();
        return 1;
    }
    if ((inner_state.must_poll || inner_is_poll_urgent()) && inner_poll()) return 1;
    /* The application gets what it is owed only in exchange for bytes from the unit. */
    if (inner_state.batch == 0 && (inner_state.owed == 0 || inner_marks_due() != 0)) return 0;
#if inner_has_templates
    /* The next value may join the batch. If none comes, a poll ends it. */
    if (inner_state.depth == 0 && inner_state.owed == 0 && inner_streams() && !inner_state.must_poll) return 0;
#endif
    inner_mark();
    return 1;
}

/* Drops the rest of the running macro. A redraw takes back what it has drawn. */
static void inner_abandon(void) {
    inner_state.depth = 0;
    inner_state.wait = 0;
    inner_state.commands_sent = 0;
    inner_state.needs_redraw = 1;
    inner_state.news |= PREFIX_NEWS_REFUSED;
    if (inner_state.unsent == 0) inner_state.output_stage = inner_output_new;
}

/* Drops the orders that wait, and those that were started when the unit had already gone. */
static void inner_go_away(void) {
    inner_u8 count = inner_state.unproven_orders, kept = 0;
    inner_state.is_away = 1;
    inner_state.news |= PREFIX_NEWS_AWAY;
    if (count != 0) {
        inner_state.history_len = (inner_u8)(count < inner_state.history_len ? inner_state.history_len - count : 0);
        inner_state.unproven_orders = 0;
        inner_state.is_cycling = inner_state.was_cycling;
        inner_abandon();
    }
#if inner_has_templates
    if (inner_state.is_in_template && inner_state.is_template_unproven) inner_abandon();
    if (inner_state.is_in_template) kept = (inner_u8)(inner_state.orders[1] + 2u);
#endif
    if (inner_state.orders_len != kept) inner_state.news |= PREFIX_NEWS_REFUSED;
    inner_state.orders_len = kept;
}
#else
#define inner_go_on inner_work
#endif

/* Does all that needs neither time nor an answer. */
static void inner_run(void) {
    while (inner_go_on()) {}
#if inner_has_keys
    inner_state.has_fresh_mark = 0;
#endif
    inner_state.is_running = 0;
}

static void inner_run_unless_running(void) {
    if (inner_state.is_running) return;
    inner_state.is_running = 1;
    inner_run();
}

void prefix_start(void) {
    inner_start();
    inner_run();
}

int prefix_try_macro(unsigned char n) {
#if inner_has_keys
    if (inner_state.is_away) return PREFIX_ERROR_AWAY;
#endif
    if (inner_state.orders_len + inner_call_len > PREFIX_WAITING_BYTES) return PREFIX_ERROR_BUSY;
#if inner_has_templates
    inner_state.orders[inner_state.orders_len++] = inner_tag_call;
#endif
    inner_state.orders[inner_state.orders_len++] = n;
    inner_run_unless_running();
    return 0;
}

void prefix_macro(unsigned char n) {
    /* This function cannot refuse a call. So when too many wait, pauses are cut short. */
    while (inner_do_orders_pile_up() && inner_state.wait != 0) {
        inner_state.wait = 0;
        inner_run_unless_running();
    }
    if (prefix_try_macro(n) < 0) inner_state.news |= PREFIX_NEWS_REFUSED;
}

int prefix_received(unsigned char byte) {
#if inner_has_keys
    int given = inner_take_byte(byte);
    inner_run_unless_running();
    return given;
#else
    return byte;
#endif
}

void prefix_tick(void) {
    inner_state.is_running = 1;
    inner_state.turns = 0;
    if (inner_state.wait != 0)
        inner_state.wait--;
    else if (inner_state.cycle.rest != 0)
        inner_state.cycle.rest--;
#if inner_has_keys
    /* A busy line is polled by its count of bytes. But a key that is let go and pressed again shows only to a poll in
       between, so values give way while one is held. */
    if (inner_state.since_tick < inner_busy_bytes || !inner_state.has_commands) inner_state.must_poll = 1;
    if (inner_state.held != 0 && inner_state.depth == 0) inner_state.must_poll = 1;
    if (inner_state.misreads == inner_max_misreads) inner_state.misreads--;
    inner_await_mark();
    if (inner_state.silence >= inner_patience && !inner_state.is_away) inner_go_away();
#endif
#if inner_has_templates
    /* When no more values come, the unit gets the macros' styles back. */
    if (inner_state.depth == 0 && !inner_state.has_shown_value) inner_state.stale_styles = inner_state.changed_styles;
    inner_state.has_shown_value = 0;
#endif
#if inner_has_keys
    /* A piece of a picture takes more than a tick at 9600 baud, so it counts for the next one too. */
    inner_state.since_tick = inner_state.since_tick > inner_batch_len ? inner_busy_bytes : 0;
#endif
    inner_run();
}

int prefix_news(void) {
    int news = inner_state.news;
    inner_state.news = 0;
    return news;
}
