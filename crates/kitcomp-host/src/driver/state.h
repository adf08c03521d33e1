/* The bytes of RAM for calls and values that must wait. */
#ifndef PREFIX_WAITING_BYTES
#define PREFIX_WAITING_BYTES inner_waiting_bytes
#endif

/* So many calls can wait before a pause is cut short, and so many keys and changes of the inputs. */
#define inner_max_calls 8
#define inner_max_sensed 8
/* After so many damaged answers in a row, a poll waits for the next tick. */
#define inner_max_misreads 3
/* The ticks until a unit that was drawing is asked again, between further tries, and until it counts as away. */
#define inner_drawing_tenths 10u
#define inner_retry_tenths 7u
#define inner_default_patience 30
/* Values go on until so many marks are due. The keys' codes wait behind those. */
#define inner_streamed_marks 8u
/* More bytes than this in one tick keep the line busy. */
#define inner_busy_bytes 64
/* In place of a count, this says that `owed_at` is itself the one byte that is owed. */
#define inner_owed_byte 0xFFFFu

/* What drawing changes. A step that is cut short starts again from a copy of this. */
typedef struct {
    inner_u8 reg[inner_registers];
#if inner_draws && inner_has_keys
    /* A menu that the driver has drawn; its depth is 0 if there is none. */
    struct {
        inner_u8 x, y, turned;
        inner_size length, depth;
    } menu;
#endif
} inner_settings;

/* All of the driver's RAM. */
static struct {
    /* The running macros, and one more for the pieces of a picture. */
    inner_at stack[inner_max_depth + 1];
    inner_u8 depth, wait, news;
    inner_settings now;
    inner_u8 orders[PREFIX_WAITING_BYTES], orders_len;
    struct {
        inner_u8 first, last, next, pause, rest;
    } cycle;
    unsigned is_running : 1, is_cycling : 1, turns_back : 1, turns : 3;
#if inner_has_templates
    /* Whether a template runs, and whether it only draws. */
    unsigned is_in_template : 1, is_streaming : 1, has_shown_value : 1, is_template_unproven : 1;
    /* A bit for each style that a template has changed, and for each that must be put back now. */
    unsigned changed_styles : 4, stale_styles : 4;
#endif
#if inner_has_keys
    unsigned phase : 3, needs_redraw : 1, doubts_screen : 1, has_restarted : 1, unproven_orders : 4, was_cycling : 1;

    /* line.h */
    unsigned is_paced : 1, is_away : 1, is_muted : 1, is_cut : 1, has_commands : 1, has_retried : 1;
    unsigned is_polling : 1, has_keys_on : 1, must_poll : 1, awaits_reading : 1, has_heard : 1, has_fresh_mark : 1;
    unsigned misreads : 2, mark_parts : 2, frame_len : 3, since_escape : 3, reply : 3, overdue : 4;
    /* senses.h */
    unsigned reading : 2, free_panel : 2, port_macro : 2, knows_levels : 1, must_confirm : 1;
    unsigned has_sighted : 1, owes_release : 1, sensed_count : 4;
    /* outputs.h */
    unsigned output_stage : 2;
    /* history.h */
    unsigned redrawn : 4, lacks_drawing : 1, lacks_macro : 1;

    inner_u8 asked, answered, poll, batch, since_tick, silence, frame[2], recent[2];
    unsigned since_poll, commands_sent, commands_seen;
    inner_u8 sensed[inner_max_sensed], sensed_inputs, held, sighted, levels, unconfirmed;
    inner_u8 output_levels, known, unsent, low;
    /* What the application is owed: bytes at an address, one byte, or the rest of the unit's reply. */
    inner_at owed_at;
    unsigned owed;
    inner_entry history[inner_max_history];
    inner_u8 history_len;
#endif
#if inner_has_templates
    /* For each style, the last step with which a macro chose it. */
    inner_at styles[inner_styles];
    /* The values of a template that runs at once. One that had to wait has them in the first order. */
    const inner_value *values;
#endif
} inner_state;

static int inner_do_orders_pile_up(void) {
    unsigned len = inner_state.orders_len;
    return len >= inner_max_calls * inner_call_len || len + inner_call_len > PREFIX_WAITING_BYTES;
}
