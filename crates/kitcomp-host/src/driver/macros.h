/* In place of -1, where no byte has come that one for the application could stand in for. */
enum { prefix_no_byte = -2 };

/* A cycle that starts itself anew never rests, so it gets only so many turns at a time. */
enum { prefix_max_turns = 8 };

/* Takes the next step of the innermost macro, and says whether it could. */
static int prefix_step(int *given) {
    prefix_at *next = &prefix_state.stack[prefix_state.depth - 1], at = *next + 1u;
    prefix_u8 op = prefix_data(*next), first = prefix_data(at), second = prefix_data(at + 1u);
#if prefix_has_keys
    if (op >= prefix_op_tell && prefix_state.reply) return 0;
    if (op == prefix_op_read && !prefix_has_read()) return 0;
#else
    (void)given;
#endif
    *next = at + 2u;
    switch (op) {
    case prefix_op_send: *next = prefix_say(at); break;
    case prefix_op_send_in: *next = prefix_pass(at + 2u, prefix_is_among(at, prefix_state.reg[prefix_reg_font])); break;
    case prefix_op_share:
        *next = at + prefix_address_len;
        prefix_say(prefix_address(at));
        break;
    case prefix_op_set: prefix_state.reg[first] = second; break;
    case prefix_op_call: prefix_call(first, second); break;
    case prefix_op_wait:
        *next = at + 1u;
        prefix_state.wait = first;
        break;
    case prefix_op_cycle:
        *next = at + 4u;
        prefix_state.cycle.is_on = 1;
        prefix_state.cycle.next = prefix_state.cycle.first = first;
        prefix_state.cycle.last = second;
        prefix_state.cycle.pause = prefix_data(at + 2u);
        prefix_state.cycle.turns_back = prefix_data(at + 3u);
        prefix_state.cycle.rest = 0;
        break;
#if prefix_draws
    case prefix_op_write: *next = prefix_writing(at); break;
    case prefix_op_type: *next = prefix_type(at); break;
#endif
#if prefix_has_keys
    case prefix_op_menu: prefix_menu(first, second); break;
    case prefix_op_tell:
        *next = at + 1u + first;
        if (prefix_state.is_gone) break;
        prefix_state.echo_at = at + 1u;
        prefix_ask_for_echo(second, first);
        prefix_copy(at + 1u, first);
        break;
    case prefix_op_ask: *next = prefix_ask(at); break;
    case prefix_op_read:
        *next = at + 1u;
        prefix_use_reading(given, first);
        break;
    case prefix_op_tell_item:
        *next = at;
        prefix_tell(given, prefix_close_menu());
        break;
#endif
    default: prefix_state.depth--;
    }
    return 1;
}

static int prefix_take_turn(void) {
    prefix_u8 number = prefix_state.cycle.next, first = prefix_state.cycle.first, last = prefix_state.cycle.last;
    if (!prefix_state.cycle.is_on || prefix_state.cycle.rest != 0) return 0;
#if prefix_has_keys
    /* The port macro at power-on comes first. */
    if (prefix_state.port_macro != prefix_due_none && !prefix_state.is_gone) return 0;
#endif
    if (number == last && prefix_state.cycle.turns_back) {
        prefix_state.cycle.first = last;
        prefix_state.cycle.last = last = first;
    }
    prefix_state.cycle.next = (prefix_u8)(number == last ? first : number < last ? number + 1 : number - 1);
    prefix_state.cycle.rest = prefix_state.cycle.pause;
    prefix_call(prefix_kind_normal, number);
    return 1;
}

/* Does all that needs neither time nor an answer, in a unit's order: keys, inputs, calls, the cycle. */
static int prefix_run(int given) {
    prefix_u8 turns = 0;
    if (prefix_state.is_running) return given;
    prefix_state.is_running = 1;
    for (;;) {
        if (prefix_state.wait == 0) {
            if (prefix_state.depth != 0) {
                if (prefix_step(&given)) continue;
#if prefix_has_keys
            } else if (prefix_start_sensed(&given)) {
                continue;
#endif
            } else if (prefix_state.call_count != 0) {
                prefix_state.cycle.is_on = 0;
                prefix_call(prefix_kind_normal, prefix_state.calls[prefix_state.first_call]);
                prefix_state.first_call = (prefix_u8)((prefix_state.first_call + 1) % prefix_max_calls);
                prefix_state.call_count--;
                continue;
            } else if (turns++ < prefix_max_turns && prefix_take_turn()) {
                continue;
            }
        }
        break;
    }
#if prefix_has_keys
    prefix_poll();
#endif
    prefix_state.is_running = 0;
    return given;
}

void prefix_start(void) {
    /* Volatile, or the compiler would call memset. */
    volatile prefix_u8 *bytes = (volatile prefix_u8 *)&prefix_state;
    unsigned index;
    for (index = 0; index < sizeof prefix_state; index++) bytes[index] = 0;
    prefix_call(prefix_kind_normal, 0);
    prefix_state.stack[prefix_state.depth++] = prefix_reset;
#if prefix_has_keys
    prefix_state.must_poll = 1;
    prefix_state.port_macro = prefix_has_port_macros ? prefix_due_power_on : prefix_due_none;
#endif
    prefix_run(prefix_no_byte);
}

void prefix_macro(unsigned char n) {
    /* When too many calls wait, pauses are cut short. If it is the unit that they wait for, the last gives way. */
    while (prefix_state.call_count == prefix_max_calls && prefix_state.wait != 0) {
        prefix_state.wait = 0;
        prefix_run(prefix_no_byte);
    }
    if (prefix_state.call_count == prefix_max_calls) prefix_state.call_count--;
    prefix_state.calls[(prefix_state.first_call + prefix_state.call_count++) % prefix_max_calls] = n;
    prefix_run(prefix_no_byte);
}

int prefix_received(unsigned char byte) {
#if prefix_has_keys
    return prefix_run(prefix_is_for_application(byte) ? byte : -1);
#else
    return byte;
#endif
}

void prefix_tick(void) {
#if prefix_has_keys
    if (prefix_watch()) {
        prefix_start();
        return;
    }
#endif
    if (prefix_state.wait != 0)
        prefix_state.wait--;
    else if (prefix_state.depth == 0 && prefix_state.cycle.rest != 0)
        prefix_state.cycle.rest--;
    prefix_run(prefix_no_byte);
}
