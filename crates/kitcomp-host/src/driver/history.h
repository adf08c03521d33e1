/* What has run since the start, so that the screen can be drawn again after bytes were lost. An entry counts the rows
   of the directory. The power-on macro is not listed, as a redraw always starts with it. */

static void inner_forget(inner_u8 index) {
    inner_state.history_len--;
    inner_move(inner_state.history + index, inner_state.history + index + 1,
               (unsigned)(inner_state.history_len - index) * (unsigned)sizeof(inner_entry));
}

/* Forgets the oldest macro that has run again since, not counting so many of the last runs. Says whether there was
   one. */
static int inner_forget_repeated(unsigned uncounted) {
    inner_u8 old, later;
    for (old = 0; old < inner_state.history_len; old++)
        for (later = (inner_u8)(old + 1); later + uncounted < inner_state.history_len; later++)
            if (inner_state.history[later] == inner_state.history[old]) {
                inner_forget(old);
                return 1;
            }
    return 0;
}

/* The list has one entry to spare, so that the new one can count as a repetition. The first rows of the directory are
   for the macros that draw nothing, and these give way first. */
static void inner_remember(inner_at row) {
    inner_u8 old;
    inner_state.history[inner_state.history_len++] = (inner_entry)((row - inner_directory) / inner_row_len);
    if (inner_state.history_len != inner_max_history) return;
    for (old = 0; old + 1 + inner_state.unproven_orders < inner_max_history; old++)
        if (inner_state.history[old] + 1 <= inner_macros_without_drawing) {
            inner_forget(old);
            return;
        }
    inner_state.lacks_drawing = 1;
    if (inner_forget_repeated(0)) return;
    inner_state.lacks_macro = 1;
    inner_forget(0);
}

/* Notes that the last entry must be taken back if the unit turns out to have gone. */
static void inner_count_unproven(void) {
    if (inner_state.unproven_orders < inner_state.history_len) inner_state.unproven_orders++;
}

/* Whether a redraw would bring back all that should be there. A run that has given way counts until the screen is
   covered. If it was a macro's last, its keys and settings may hold for ever. */
static int inner_is_history_whole(void) {
    return !inner_state.lacks_drawing && !inner_state.lacks_macro;
}

/* Whether a redraw will draw over the pictures of the macro that it is repeating, before any macro copies them. */
static int inner_are_pictures_hidden(void) {
    const inner_entry *history = inner_state.history;
    inner_u8 next = (inner_u8)(inner_state.redrawn - 1u), later;
    if (inner_state.phase != inner_phase_redrawing || next > inner_state.history_len) return 0;
    if (next == 0 ? inner_power_on_copies : history[next - 1] + 1 > inner_macros_before_copying) return 0;
    for (later = next; later < inner_state.history_len && history[later] + 1 <= inner_macros_before_copying; later++)
        if (history[later] + 1 > inner_macros_before_hiding || (next != 0 && history[later] == history[next - 1]))
            return 1;
    return 0;
}
