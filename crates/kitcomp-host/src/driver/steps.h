/* A macro is a row of steps. Each starts with an `op`, and the code that takes it shows which values follow. */

/* Sets some registers, and sends the command that chooses the same style on the unit. Gives the step's end. */
static inner_at inner_choose_style(inner_at at) {
    inner_u8 count = inner_data(at++);
    for (; count != 0; count--, at += 2u) inner_state.now.reg[inner_data(at)] = inner_data(at + 1u);
    return inner_command(at, 0);
}

#if inner_has_templates
static void inner_note_style(inner_u8 style, inner_at at) {
    unsigned changed = inner_state.changed_styles, bit = 1u << style;
    if (at >= inner_templates) {
        inner_state.changed_styles = (changed | bit) & inner_all_styles;
    } else {
        inner_state.changed_styles = changed & ~bit & inner_all_styles;
        inner_state.styles[style] = at;
    }
}

/* Gives the macros one of their styles back. */
static void inner_restore_style(void) {
    inner_u8 style = 0;
    unsigned stale = inner_state.stale_styles;
    while ((stale >> style & 1u) == 0) style++;
    if (inner_state.styles[style] != 0) inner_choose_style(inner_state.styles[style]);
#if inner_has_keys
    if (inner_state.is_cut) return;
#endif
    inner_note_style(style, inner_state.styles[style]);
    inner_state.stale_styles = (stale & ~(1u << style)) & inner_all_styles;
}
#endif

#if inner_has_keys
static void inner_tell(inner_u8 byte) {
    if (inner_is_redrawing() || inner_state.is_cut) return;
    inner_state.owed_at = byte;
    inner_state.owed = inner_owed_byte;
}

/* Keys are muted meanwhile, as nothing could tell their codes from the answer. */
static void inner_ask(inner_at at) {
    int mutes = inner_state.now.reg[inner_reg_keys] != inner_keys_off;
    inner_state.reply = inner_reply_awaited;
    inner_state.owed = inner_word(at);
    inner_state.has_commands = 1;
    if (mutes) inner_say(inner_do_mute_keys);
    inner_say(inner_do_open);
    inner_say(at + 2u);
    if (mutes) inner_say(inner_do_unmute_keys);
    inner_mark();
}

static void inner_use_reading(inner_u8 what, inner_u8 input) {
    inner_u8 inputs = inner_inputs(inner_state.levels);
    if (what == inner_read_input) inner_tell(inputs >> input & 1);
    if (what == inner_read_inputs) inner_tell(inputs);
    if (what == inner_read_key) inner_tell(inner_state.held);
    if (what != inner_read_port_macro) return;
    inner_state.port_macro = inner_due_none;
    inner_start_macro(inner_kind_port, inputs);
}

static int inner_may_be_refused(void) {
#if inner_has_templates
    if (inner_state.is_in_template && inner_state.is_template_unproven) return 1;
#endif
    return inner_state.unproven_orders != 0;
}

/* Whether all has happened that a step must wait for. */
static int inner_may_take(inner_u8 op) {
    int owes = inner_state.owed != 0 || inner_state.reply;
    if (inner_is_redrawing()) return 1;
    switch (op) {
    case inner_op_wait: return !inner_state.has_commands;
    case inner_op_output: return inner_may_write_output();
    case inner_op_ask: return !owes && inner_is_quiet() && !inner_state.awaits_reading;
    case inner_op_tell:
    case inner_op_tell_item:
    case inner_op_cycle:
    case inner_op_set_once:
        /* No redraw takes these back, so they wait while their call may yet be refused. */
        if (inner_may_be_refused() && !inner_state.is_polling) inner_state.must_poll = 1;
        return !owes && !inner_may_be_refused();
    case inner_op_read: return !owes && inner_state.reading == inner_met;
    default: return 1;
    }
}
#endif

/* Does what a step says besides drawing, which a redraw leaves out. */
static void inner_act(inner_u8 op, inner_at at) {
    inner_u8 first = inner_data(at), second = inner_data(at + 1u);
    switch (op) {
    case inner_op_wait: inner_state.wait = first; break;
    case inner_op_cycle:
        inner_state.is_cycling = 1;
        inner_state.cycle.next = inner_state.cycle.first = first;
        inner_state.cycle.last = second;
        inner_state.cycle.pause = inner_data(at + 2u);
        inner_state.turns_back = inner_data(at + 3u) != 0;
        inner_state.cycle.rest = 0;
        break;
    case inner_op_send_once: inner_command(at, 0); break;
    case inner_op_set_once: inner_state.now.reg[first] = second; break;
#if inner_has_keys
    case inner_op_output: inner_set_output(first, second); break;
    case inner_op_tell:
        inner_state.owed_at = at + 1u;
        inner_state.owed = first;
        break;
    case inner_op_ask: inner_ask(at); break;
    case inner_op_want_reading: inner_state.reading = inner_wanted; break;
    case inner_op_read: inner_use_reading(first, second); break;
    case inner_op_covered:
        inner_state.lacks_drawing = 0;
        /* A call that may yet be refused must not take the place of an earlier run. */
        while (inner_forget_repeated(inner_state.unproven_orders)) {}
        break;
#endif
    default: break;
    }
}

/* Takes the step at `*next`, and moves that on. */
static void inner_take_step(inner_at *next) {
    inner_at at = *next + 1u;
    inner_u8 op = inner_data(*next), first = inner_data(at), second = inner_data(at + 1u);
    *next = at + 2u;
    switch (op) {
    case inner_op_end: inner_state.depth--; break;
    case inner_op_send: *next = inner_command(at, 0); break;
    case inner_op_send_in:
        if (inner_is_among(at, inner_state.now.reg[inner_reg_font])) inner_command(at + 2u, 0);
        *next = inner_string_end(at + 2u);
        break;
    case inner_op_picture:
        *next = inner_string_end(at + inner_address_len);
        if (inner_are_pictures_hidden()) break;
        inner_command(at + inner_address_len, inner_string_len(inner_address(at)));
        inner_say(inner_address(at));
        break;
    case inner_op_pieces:
        *next = at + inner_address_len;
        if (!inner_are_pictures_hidden()) inner_state.stack[inner_state.depth++] = inner_address(at);
        break;
    case inner_op_set: inner_state.now.reg[first] = second; break;
    case inner_op_style:
        *next = inner_choose_style(at + 1u);
#if inner_has_templates
        inner_note_style(first, at + 1u);
#endif
        break;
    case inner_op_call: inner_enter(inner_find(first, second)); break;
#if inner_has_templates
    case inner_op_skip_unless:
        *next = at + 5u;
        if (first < second || first > inner_data(at + 2u)) *next += inner_word(at + 3u);
        break;
#endif
#if inner_has_texts
    case inner_op_send_text: *next = inner_send_text(at, inner_string_end(at)); break;
#endif
#if inner_draws
    case inner_op_write: *next = inner_writing(at); break;
#endif
#if inner_types
    case inner_op_type: *next = inner_type(at); break;
#endif
#if inner_has_keys
    case inner_op_menu: inner_menu(first, second); break;
    case inner_op_tell_item:
        *next = at;
        inner_tell(inner_close_menu());
        break;
    case inner_op_drive:
        if (!inner_is_redrawing() || first == inner_state.now.reg[inner_reg_driven]) inner_command(at + 1u, 0);
        *next = inner_string_end(at + 1u);
        break;
    case inner_op_keys_change:
        *next = at;
        inner_state.free_panel = inner_wanted;
        break;
#endif
    default:
        /* Each of the others starts with the length of its values. */
        *next = at + 2u + inner_word(at);
        if (!inner_is_redrawing()) inner_act(op, at + 2u);
    }
}

/* Takes the next step of the innermost macro, and says whether it could take all of it. */
static int inner_step(void) {
    inner_at *next = inner_state.depth != 0 ? &inner_state.stack[inner_state.depth - 1] : inner_state.stack;
#if inner_has_keys
    inner_at start = *next;
    inner_settings before;
    inner_move(&before, &inner_state.now, sizeof before);
    inner_state.commands_seen = 0;
#endif
#if inner_has_templates
    if (inner_state.stale_styles != 0) inner_restore_style();
    else
#endif
#if inner_has_keys
    if (!inner_may_take(inner_data(start))) return 0;
    else
#endif
    inner_take_step(next);
#if inner_has_keys
    inner_state.is_muted = 0;
    if (inner_state.is_cut) {
        inner_state.is_cut = 0;
        inner_move(&inner_state.now, &before, sizeof before);
        *next = start;
        return 0;
    }
    inner_state.commands_sent = 0;
#endif
    return 1;
}
