/* The burn sends the vendor's file as it is: an opening, a write for each block of the image with a step of the
   progress bar between them, and a restart. A write is three letters, an address, a length, a letter and the data. */

#define inner_write_letters 3u

static void inner_put_file(inner_batch *batch, unsigned start, unsigned count) {
    for (; count != 0; count--) inner_put(batch, inner_file(start++));
}

static int inner_send_file(unsigned start, unsigned count) {
    inner_batch batch;
    inner_open(&batch, 0);
    do {
        inner_begin(&batch);
        inner_put_file(&batch, start, count);
    } while (inner_must_repeat(&batch));
    return batch.fault;
}

/* Writes a block again after a fault, in writes so short that each is one packet and can be repeated alone. */
static int inner_mend_block(unsigned start, unsigned address, unsigned len) {
    unsigned piece = inner_max_body >= inner_write_head + 16u ? 16u : 4u, done;
    for (done = 0; done < len; done += piece) {
        inner_batch batch;
        if (piece > len - done) piece = len - done;
        inner_open(&batch, 0);
        do {
            inner_begin(&batch);
            inner_put_file(&batch, start, inner_write_letters);
            inner_put(&batch, (inner_u8)(address + done));
            inner_put(&batch, (inner_u8)((address + done) >> 8));
            inner_put(&batch, (inner_u8)piece);
            inner_put(&batch, 0);
            inner_put_file(&batch, start + inner_write_head - 1u, 1);
            inner_put_file(&batch, start + inner_write_head + done, piece);
        } while (inner_must_repeat(&batch));
        if (batch.fault != 0) return batch.fault;
    }
    return 0;
}

static int inner_send_image(void) {
    unsigned start = inner_opening_len, address;
    int fault = inner_send_file(0, start);
    for (address = 0; fault == 0 && address < inner_image_len; address += inner_block_len) {
        int is_last = inner_image_len - address <= inner_block_len;
        unsigned len = is_last ? inner_image_len - address : inner_block_len, gap = is_last ? 0u : inner_gap_len;
        inner_batch batch;
        inner_open(&batch, 0);
        inner_begin(&batch);
        inner_put_file(&batch, start, inner_write_head + len);
        inner_end_command(&batch);
        inner_put_file(&batch, start + inner_write_head + len, gap);
        fault = inner_must_repeat(&batch) ? inner_mend_block(start, address, len) : batch.fault;
        start += inner_write_head + len + gap;
    }
    return fault != 0 ? fault : inner_send_file(start, inner_file_len - start);
}

/* Gives the unit 0.6 s to restart, and then waits until it answers. */
static int inner_await_restart(void) {
    inner_u8 tries = 0;
    int fault;
    inner_rest(6u * inner_tenth);
    do {
        inner_state.queued = inner_state.fetching = 0;
        inner_state.picture_left = 0;
        fault = prefix_start();
    } while (fault != 0 && ++tries < 3u);
    return fault;
}

int prefix_burn(void) {
    inner_u8 tries = 0;
    int result = inner_identify(1), fault;
    /* Firmware before 1.3 does not say what it is. */
    if (result != 0 && result != PREFIX_ERROR_UNKNOWN) return result;
    if (inner_state.image == inner_other_model) return PREFIX_ERROR_BURN;
    /* One damaged packet in 256 has a right checksum, so the image may need another go. */
    do {
        if ((fault = inner_send_image()) != 0 || (fault = inner_await_restart()) != 0) return fault;
        result = inner_identify(1);
        if (result == 0 && inner_state.image == inner_image_untold) result = PREFIX_ERROR_UNKNOWN;
        if (result == 0 && inner_state.image != inner_image_current) result = PREFIX_ERROR_BURN;
    } while (result == PREFIX_ERROR_BURN && ++tries < 3u);
    /* The question has stopped the timed macros of the start-up, so the unit starts again. */
    fault = inner_send_file(inner_file_len - inner_write_head, inner_write_head);
    if (fault == 0) fault = inner_await_restart();
    return result != 0 ? result : fault;
}
