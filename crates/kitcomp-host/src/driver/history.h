/* What has run since the start, so that the screen can be drawn again after bytes were lost. An entry counts the rows
   of the directory. The power-on macro is not listed, as a redraw always starts with it. */

/* Forgets the oldest macro that has run again since. If there is none, it forgets the oldest only if it `must`. */
static int inner_forget_repeated(int must) {
    inner_u8 len = inner_state.history_len, old, later;
    for (old = 0; old < len; old++) {
        for (later = (inner_u8)(old + 1); later < len && inner_state.history[later] != inner_state.history[old];) later++;
        if (later < len) break;
    }
    if (old == len && !must) return 0;
    if (old == len) old = 0;
    for (inner_state.history_len--; old < inner_state.history_len; old++)
        inner_state.history[old] = ((volatile inner_entry *)inner_state.history)[old + 1];
    return 1;
}

/* The list has one entry to spare, so that the new one can count as a repetition. */
static void inner_remember(inner_at row) {
    inner_state.history[inner_state.history_len++] = (inner_entry)((row - inner_directory) / inner_row_len);
    if (inner_state.history_len == inner_max_history) inner_forget_repeated(1);
}
