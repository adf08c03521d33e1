/* Keys and inputs. A change counts only when it has been seen twice. */

/* How far a need has got that only a poll can meet, and only one that is sent after the need arose. */
enum { inner_wanted, inner_asked, inner_met };
/* Why the port macro for the inputs, as they will be then, is to run. Only a change ends a cycle. */
enum { inner_due_none, inner_due_power_on, inner_due_change };

/* The unit keeps its inputs inverted for the driver. A restart undoes that, and so gives itself away. */
static inner_u8 inner_inputs(inner_u8 levels) {
    return (inner_u8)((inner_state.now.reg[inner_reg_inverted_inputs] ? levels : ~levels) & inner_port_mask);
}

static void inner_queue_sensed(inner_u8 value, int is_inputs) {
    if (is_inputs) inner_state.sensed_inputs = (inner_u8)(inner_state.sensed_inputs | 1u << inner_state.sensed_count);
    inner_state.sensed[inner_state.sensed_count++] = value;
}

/* Whether so many more fit into the queue, beside the release of a key that is held. */
static int inner_can_queue(unsigned count) {
    return inner_state.sensed_count + count + (inner_state.owes_release && inner_has_release_macro) <= inner_max_sensed;
}

/* Takes a byte that may be a key's code, or noise. */
static void inner_sight(inner_u8 code) {
    if (code == 0 || code == inner_spare_code || code == inner_state.held) return;
    inner_state.sighted = code;
    inner_state.has_sighted = 1;
}

static void inner_change_levels(inner_u8 levels) {
    inner_u8 before = inner_state.levels;
    inner_state.levels = levels;
    if (!inner_has_port_macros || ((before ^ levels) & ~inner_state.now.reg[inner_reg_driven]) == 0) return;
    /* A burned unit misses a pulse during a wait, and so does the driver. */
    if (inner_state.wait != 0 || !inner_can_queue(2)) {
        inner_state.port_macro = inner_due_change;
        return;
    }
    if (inner_state.port_macro != inner_due_none) inner_queue_sensed(before, 1);
    inner_state.port_macro = inner_due_none;
    inner_queue_sensed(levels, 1);
}

static void inner_take_levels(inner_u8 levels) {
    inner_u8 first = inner_state.unconfirmed;
    int has_flipped = inner_state.knows_levels && (first ^ levels) == inner_port_mask;
    if (!inner_state.must_confirm) {
        inner_state.unconfirmed = levels;
        inner_state.must_confirm = !inner_state.knows_levels || levels != inner_state.levels;
        return;
    }
    /* All inputs also flip if noise has changed the command that inverts them. So a restart is confirmed once more. */
    inner_state.must_confirm = has_flipped && !inner_state.has_restarted;
    inner_state.has_restarted = has_flipped != 0;
    if (first != levels) return;
    if (!inner_state.knows_levels) inner_state.levels = levels;
    inner_state.knows_levels = 1;
    inner_change_levels(levels);
}

/* A key whose code never came counts only if no key was held after the keys were last defined. Otherwise it may be a
   new key under a finger that has not moved. */
static void inner_take_key(inner_u8 held) {
    int is_second_sight = inner_state.has_sighted && inner_state.sighted == held;
    int counts_without_code = held == 0 || (inner_state.held == 0 && inner_state.free_panel == inner_met);
    inner_state.has_sighted = 0;
    if (held != inner_state.held && is_second_sight) {
        int trusts_keys = inner_state.phase == inner_phase_playing && !inner_state.needs_redraw;
        if (inner_state.owes_release && inner_has_release_macro) inner_queue_sensed(inner_release, 0);
        inner_state.held = held;
        /* A press counts only if its release will fit into the queue too. */
        inner_state.owes_release =
            held != 0 && trusts_keys && inner_state.sensed_count + inner_has_release_macro < inner_max_sensed;
        if (inner_state.owes_release) inner_queue_sensed(held, 0);
    } else if (held != inner_state.held && counts_without_code) {
        inner_state.sighted = held;
        inner_state.has_sighted = 1;
    }
    if (held == 0 && inner_state.free_panel == inner_asked) inner_state.free_panel = inner_met;
}

/* Takes the `len` bytes between a poll's opener and its mark. Only an answer of the exact length is believed. */
static void inner_take_poll(unsigned len) {
    /* While the keys are off, the unit is asked for a key only if one is held, and may not say. */
    int has_key = len == 2u && (inner_state.has_keys_on || inner_state.held != 0);
    if (!has_key && (len != 1u || inner_state.has_keys_on)) {
        /* If a key's code has fallen into the answer, the last byte is that key. */
        if (len > 2u && inner_state.held == 0 && !inner_state.has_sighted) inner_sight(inner_state.recent[1]);
        if (inner_state.misreads != inner_max_misreads) inner_state.misreads++;
        inner_state.reading = inner_wanted;
        return;
    }
    inner_state.misreads = 0;
    inner_take_levels(inner_state.frame[0] & inner_port_mask);
    inner_take_key(has_key ? inner_state.frame[1] : (inner_u8)0);
    if (inner_state.must_confirm || inner_state.has_sighted || inner_state.reading != inner_asked) return;
    inner_state.reading = inner_met;
    inner_state.awaits_reading = 0;
}
