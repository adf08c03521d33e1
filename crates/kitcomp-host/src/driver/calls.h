#if inner_has_keys
#define inner_is_redrawing() (inner_state.phase == inner_phase_redrawing)
#else
/* A unit without keys is never asked anything, so each command is sent at once. */
#define inner_is_redrawing() 0
#define inner_are_pictures_hidden() 0
#define inner_begin(len) ((void)(len))
#endif

/* Sends a command that is a string, or its start if `more` bytes follow. Gives the string's end. */
static inner_at inner_command(inner_at at, unsigned more) {
    if (inner_data(at) != 0) inner_begin(inner_string_len(at) + more);
    return inner_say(at);
}

/* Says whether the macro at this address, which may be 0, was started. A call that goes too deep ends all macros. */
static int inner_enter(inner_at at) {
    if (at == 0) return 0;
    if (inner_state.depth < inner_max_depth) {
        inner_state.stack[inner_state.depth++] = at;
        return 1;
    }
    inner_state.depth = 0;
    if (inner_is_redrawing()) return 0;
    inner_state.is_cycling = 0;
#if inner_has_keys
    inner_state.port_macro = inner_due_none;
#endif
    return 0;
}

/* Starts a macro that a key, an input, a menu, a cycle or the application has chosen. A redraw starts none. */
static int inner_start_macro(inner_u8 kind, inner_u8 number) {
    inner_at row = inner_find_row(kind, number);
    if (row == 0 || inner_is_redrawing()) return 0;
#if inner_has_keys
    inner_remember(row);
#endif
    return inner_enter(inner_address(row + 2u));
}
