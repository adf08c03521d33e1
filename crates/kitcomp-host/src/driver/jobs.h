/* What runs next, in a unit's order: keys and inputs, a redraw, the application's orders, the cycle. */

/* A cycle that starts itself anew never rests, so it gets only so many turns in a tick. */
enum { inner_max_turns = 7 };

static void inner_drop_first_order(inner_u8 len) {
    inner_state.orders_len = (inner_u8)(inner_state.orders_len - len);
    inner_move(inner_state.orders, inner_state.orders + len, inner_state.orders_len);
}

#if inner_has_templates
/* A template starts with whether it only draws, the styles that it chooses before it needs them, the count of its
   parameters, and for each whether it is a text. */
static void inner_enter_template(inner_at at) {
    inner_state.is_streaming = inner_data(at) != 0;
#if inner_has_keys
    /* The application sends its values again after a redraw, but not a template that may have called a macro. */
    if (!inner_state.is_streaming) inner_state.lacks_macro = 1;
#endif
    inner_state.stale_styles = inner_state.changed_styles & ~(unsigned)inner_data(at + 1u) & inner_all_styles;
    inner_enter(at + 3u + inner_data(at + 2u));
}

static inner_at inner_template(inner_u8 tag) {
    return inner_address(inner_template_list + (tag - 1u) * inner_address_len);
}
#endif

static int inner_start_order(void) {
    inner_u8 number = inner_state.orders[inner_call_len - 1];
    if (inner_state.orders_len == 0) return 0;
#if inner_has_templates
    if (inner_state.orders[0] != inner_tag_call) {
        inner_state.is_in_template = 1;
        inner_state.is_template_unproven = 1;
        inner_enter_template(inner_template(inner_state.orders[0]));
        return 1;
    }
#endif
    inner_drop_first_order(inner_call_len);
#if inner_has_keys
    if (inner_state.unproven_orders == 0) inner_state.was_cycling = inner_state.is_cycling;
    if (inner_start_macro(inner_kind_normal, number)) inner_count_unproven();
#else
    inner_start_macro(inner_kind_normal, number);
#endif
    inner_state.is_cycling = 0;
    return 1;
}

static int inner_take_turn(void) {
    inner_u8 number = inner_state.cycle.next, first = inner_state.cycle.first, last = inner_state.cycle.last;
    if (!inner_state.is_cycling || inner_state.cycle.rest != 0 || inner_state.turns == inner_max_turns) return 0;
#if inner_has_keys
    /* The port macro at power-on comes first. */
    if (inner_state.port_macro != inner_due_none) return 0;
    inner_state.unproven_orders = 0;
#endif
    inner_state.turns++;
    if (number == last && inner_state.turns_back) {
        inner_state.cycle.first = last;
        inner_state.cycle.last = last = first;
    }
    inner_state.cycle.next = (inner_u8)(number == last ? first : number < last ? number + 1 : number - 1);
    inner_state.cycle.rest = inner_state.cycle.pause;
    inner_start_macro(inner_kind_normal, number);
    return 1;
}

#if inner_has_keys
/* Takes a waiting key, or a change of the inputs. Says whether there was one. */
static int inner_start_sensed(void) {
    inner_u8 value = inner_state.levels, is_inputs = 1, ends_cycle = inner_state.port_macro == inner_due_change;
    if (inner_state.sensed_count != 0) {
        value = inner_state.sensed[0];
        is_inputs = inner_state.sensed_inputs & 1u;
        ends_cycle = 1;
        if (!is_inputs && (inner_state.owed != 0 || inner_state.reply)) return 0;
        inner_state.sensed_inputs = (inner_u8)(inner_state.sensed_inputs >> 1);
        inner_move(inner_state.sensed, inner_state.sensed + 1, --inner_state.sensed_count);
    } else if (inner_state.port_macro != inner_due_none && inner_state.knows_levels) {
        inner_state.port_macro = inner_due_none;
    } else {
        return 0;
    }
    if (is_inputs && !inner_state.now.reg[inner_reg_port_macros]) return 1;
    if (is_inputs ? inner_start_macro(inner_kind_port, inner_inputs(value))
                  : inner_start_macro(inner_kind_touch, value)) {
        inner_state.unproven_orders = 0;
        if (ends_cycle) inner_state.is_cycling = 0;
    } else if (!is_inputs && inner_state.now.reg[inner_reg_keys] == inner_keys_send_codes) {
        inner_tell(value);
    }
    return 1;
}

/* A redraw takes the reset, the power-on macro and the history again, for their drawing alone. */
static int inner_start_redrawn(void) {
    inner_u8 count = (inner_u8)inner_state.redrawn;
    if (count == 0) {
        inner_enter(inner_find(inner_kind_normal, 0));
    } else if (count <= inner_state.history_len && !inner_state.needs_redraw) {
        inner_enter(inner_address(inner_directory + (inner_at)inner_state.history[count - 1] * inner_row_len + 2u));
    } else {
        if (inner_state.has_commands) return 0;
        inner_state.phase = inner_phase_playing;
        inner_state.news |= PREFIX_NEWS_READY;
    }
    inner_state.redrawn++;
    return 1;
}

/* A mere doubt is no reason to take a key from under a finger, or to draw a screen that may come out wrong. */
static int inner_is_redraw_due(void) {
    int is_key_free = inner_state.held == 0 && !inner_state.awaits_reading;
    return inner_state.needs_redraw || (inner_state.doubts_screen && is_key_free && inner_is_history_whole());
}

static int inner_start_reset(void) {
    inner_state.needs_redraw = 0;
    inner_state.doubts_screen = 0;
    return inner_enter(inner_reset);
}

/* At the start the driver gets in step with the unit, tests the handshake, and gives it the settings of power-on. */
static int inner_start_phase(void) {
    if (inner_state.phase != inner_phase_resetting && !inner_is_quiet()) return 0;
    inner_state.phase++;
    if (inner_state.phase == inner_phase_testing_line) {
        inner_state.has_commands = 1;
        inner_say(inner_do_test_line);
        inner_mark();
    } else if (inner_state.phase == inner_phase_resetting) {
        inner_start_reset();
    } else {
        inner_state.news |= PREFIX_NEWS_READY;
        inner_enter(inner_find(inner_kind_normal, 0));
    }
    return 1;
}
#endif

static int inner_choose_next(void) {
#if inner_has_keys
    if (inner_state.phase < inner_phase_playing) return inner_start_phase();
    if (inner_is_redrawing()) return inner_start_redrawn();
    if (inner_start_sensed()) return 1;
    if (inner_state.sensed_count != 0) return 0;
    if (inner_is_redraw_due()) {
        inner_state.phase = inner_phase_redrawing;
        inner_state.redrawn = 0;
        return inner_start_reset();
    }
#endif
#if inner_has_templates
    /* Values may never let the queue run empty, so the cycle goes before them. */
    if (inner_state.orders_len != 0 && inner_state.orders[0] != inner_tag_call && inner_take_turn()) return 1;
#endif
    return inner_start_order() || inner_take_turn();
}

static int inner_start_next(void) {
#if inner_has_templates
    if (inner_state.is_in_template) {
#if inner_has_keys
        /* What the application is owed may hold the template's values. */
        if (inner_state.owed != 0) return 0;
#endif
        inner_state.is_in_template = 0;
        inner_drop_first_order((inner_u8)(inner_state.orders[1] + 2u));
    }
    if (!inner_choose_next()) return 0;
    if (inner_state.depth != 0 && !inner_state.is_in_template) {
        inner_state.is_streaming = 0;
        inner_state.stale_styles = inner_state.changed_styles;
    }
    return 1;
#else
    return inner_choose_next();
#endif
}
