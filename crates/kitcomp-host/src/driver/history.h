/* What has run since the start, so that the screen can be drawn again after bytes were lost. An entry counts the rows
   of the directory. The power-on macro is not listed, as a redraw always starts with it. */

static void inner_forget(inner_u8 index) {
    inner_state.history_len--;
    inner_move(inner_state.history + index, inner_state.history + index + 1,
               (unsigned)(inner_state.history_len - index) * (unsigned)sizeof(inner_entry));
}

/* Forgets the oldest macro that has run again since. Says whether there was one. */
static int inner_forget_repeated(void) {
    inner_u8 old, later;
    for (old = 0; old < inner_state.history_len; old++)
        for (later = (inner_u8)(old + 1); later < inner_state.history_len; later++)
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
    if (!inner_forget_repeated()) inner_forget(0);
}
