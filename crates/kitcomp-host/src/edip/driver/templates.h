/* Puts one batch of a template, with the values in its holes. Gives where the next batch starts. */
static const inner_u8 *inner_put_batch(inner_batch *batch, const inner_u8 *step, const inner_value *values) {
    for (;;) {
        inner_u8 kind = inner_fetch(step);
        if (kind < inner_step_end_command) return step;
        step++;
        if (kind == inner_step_end_command) {
            inner_end_command(batch);
        } else if (kind == inner_step_number) {
            inner_put(batch, values[inner_fetch(step++)].number);
#if inner_has_texts
        } else if (kind == inner_step_text) {
            const char *text = values[inner_fetch(step)].text;
            unsigned coding = inner_fetch(step + 1) | (unsigned)inner_fetch(step + 2) << 8, code;
            while ((code = inner_next_code(&text, coding)) != 0) {
                if (code >> 8 != 0) inner_put(batch, (inner_u8)(code >> 8));
                inner_put(batch, (inner_u8)code);
            }
            step += 3;
#endif
        } else {
            inner_put_stored(batch, step, (unsigned)kind - inner_step_bytes);
            step += kind - inner_step_bytes;
        }
    }
}

static int inner_use(const inner_u8 *step, const inner_value *values) {
    inner_batch batch;
    while (inner_fetch(step) != inner_step_end) {
        const inner_u8 *next;
        inner_open(&batch, inner_fetch(step) == inner_step_once);
        do {
            inner_begin(&batch);
            next = inner_put_batch(&batch, step + 1, values);
        } while (inner_must_repeat(&batch));
        if (batch.fault != 0) return batch.fault;
        step = next;
    }
    return 0;
}
