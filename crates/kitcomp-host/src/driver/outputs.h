/* A unit cannot be asked for its outputs. So a write goes into the empty buffer of a unit that has just answered a
   poll, and is sent twice, because the unit gives no sign of a command whose first bytes were lost. */

/* On a KIT, port 0 is all outputs. */
static inner_u8 inner_port_bits(inner_u8 port) {
    return (inner_u8)(port == 0 ? inner_port_mask : port <= 8 ? 1u << (port - 1) & inner_port_mask : 0u);
}

/* The value that gives a port the levels that it should have. */
static inner_u8 inner_port_value(inner_u8 port) {
    if (port == 0) return inner_state.output_levels;
    return inner_port_bits(port) ? (inner_state.output_levels & inner_port_bits(port)) != 0 : (inner_u8)inner_no_port;
}

static inner_u8 inner_next_port(void) {
    inner_u8 port = 0;
    if (inner_state.unsent != inner_port_mask)
        for (port = 1; (inner_state.unsent & inner_port_bits(port)) == 0;) port++;
    return port;
}

/* Whether the unit is ready for the next copy of a write. */
static int inner_may_write_output(void) {
    if (inner_state.output_stage == inner_output_new) {
        inner_state.output_stage = inner_output_polled;
        inner_state.reading = inner_wanted;
    }
    return inner_is_quiet() && (inner_state.output_stage != inner_output_polled || inner_state.reading == inner_met);
}

/* A toggle becomes the level that it leads to, so that it can be sent again. */
static void inner_set_output(inner_u8 port, inner_u8 value) {
    inner_u8 bits = inner_port_bits(port), levels = inner_state.output_levels;
    inner_state.output_levels =
        (inner_u8)(port == 0 ? value : value == 0 ? levels & ~bits : value == 1 ? levels | bits : levels ^ bits);
    inner_state.known |= bits;
    inner_state.unsent |= bits;
}

/* Goes on to the next stage of the write that is due. */
static void inner_write_output(void) {
    inner_u8 port = inner_next_port(), value = inner_port_value(port), bits = inner_port_bits(port);
    if (inner_state.output_stage >= inner_output_first_copy)
        inner_state.low = (inner_u8)((inner_state.low & ~bits) | (~inner_state.output_levels & bits));
    if (inner_state.output_stage == inner_output_second_copy) {
        inner_state.unsent &= (inner_u8)~bits;
        inner_state.output_stage = inner_output_new;
        return;
    }
    inner_state.output_stage++;
    inner_state.has_commands = 1;
    inner_say(inner_do_write_port);
    inner_put(port);
    inner_put(value);
    /* If the port or the value is lost, the unit takes the other for the port, and the next byte for the value.
       A filler then sets that port low. Where this would do harm, the first mark is left to be swallowed, and the
       second shows that. */
    if (((bits | inner_port_bits(value)) & ~(inner_state.low | (value == 0 ? bits : 0))) == 0) inner_fill(1);
    inner_mark();
    inner_mark();
}

/* Ends a write with the right values, or with none, wherever the line may have broken in it. */
static void inner_complete_output(void) {
    inner_u8 value = inner_port_value(inner_next_port());
    inner_put(value);
    inner_put(inner_port_value(value));
    inner_put(inner_no_port);
}
