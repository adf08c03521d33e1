/* Sending commands so that each takes effect once.

   If no acknowledgement comes, the packet may have been lost, or only the acknowledgement. So commands go in batches
   of two kinds. A batch that looks the same when it is drawn twice is simply sent again. Any other command is a
   batch of its own, behind a receipt: a message that the unit is told to send back. If the receipt comes, so did
   the command. It stands first, because a command behind a macro would stop the timed macros that this starts. */

/* No call fetches the unit's output oftener than this, so that a unit that keeps sending cannot hold it. */
#define inner_max_fetches 100u

typedef struct {
    inner_u8 is_once;        /* The batch must not run twice. */
    inner_u8 awaits_receipt; /* The packet that is being filled asks for a receipt. */
    inner_u8 filled;         /* The bytes in that packet. */
    inner_u8 whole;          /* How many of them are whole commands. */
    inner_u8 is_cut;         /* The unit may have only the start of the command that is being put. */
    inner_u8 has_progress;   /* The unit has taken a packet of this try. */
    inner_u8 spent;
    signed char fault;
} inner_batch;

/* Sends the first `len` bytes of the body until the unit no longer refuses them. */
static int inner_deliver(unsigned len) {
    inner_u8 spent = 0;
    int fault;
    do fault = inner_offer(inner_data, len, 0);
    while (fault == PREFIX_ERROR_REFUSED && inner_may_retry(&spent, fault));
    return fault;
}

/* Ends a command that was cut off. NULs end a text and fill a picture, and mean nothing between commands. */
static int inner_settle(void) {
    inner_u8 spent = 0;
    while (inner_state.owed != 0) {
        unsigned len = inner_state.owed < inner_max_body ? inner_state.owed : inner_max_body, index;
        int fault;
        for (index = 0; index < len; index++) inner_body[index] = 0;
        if ((fault = inner_deliver(len)) == 0) {
            inner_state.owed -= len;
            spent = 0;
        } else if (fault != PREFIX_ERROR_SILENT || !inner_may_retry(&spent, fault)) {
            return fault;
        }
    }
    return 0;
}

/* Gives 0 if the last receipt comes. PREFIX_ERROR_SILENT means that the unit never got the packet: at two looks
   it had done all that it was sent, and the receipt had not come. */
static int inner_await_receipt(void) {
    inner_u8 looks, idle_looks = 0;
    for (looks = 0; looks < inner_max_fetches; looks++) {
        int count = inner_collect();
        if (inner_state.has_receipt) return 0;
        if (count < 0) break;
        if (count > 0) continue;
        if (inner_state.is_idle && ++idle_looks == 2u) return PREFIX_ERROR_SILENT;
        inner_rest(inner_tenth);
    }
    return PREFIX_ERROR_UNSURE;
}

/* Sends the whole commands of the packet, or all of it if it holds only a part of one. The rest moves up. */
static void inner_flush(inner_batch *batch) {
    unsigned len = batch->whole != 0 ? batch->whole : batch->filled, index;
    inner_u8 under_checksum = inner_body[len], was_cut = batch->is_cut;
    int fault;
    /* On SPI an idle byte follows each packet. The receipt gets a number with which that cannot hide a lost byte. */
    while (batch->awaits_receipt && inner_could_pass(len, inner_idle))
        inner_body[sizeof inner_receipt_command] = ++inner_state.receipt;
    fault = inner_deliver(len);
    batch->is_cut = batch->whole == 0;
    if (fault == PREFIX_ERROR_SILENT && batch->is_once)
        fault = batch->awaits_receipt ? inner_await_receipt() : PREFIX_ERROR_UNSURE;
    batch->awaits_receipt = 0;
    if (fault != 0) {
        if (was_cut || batch->is_cut) inner_state.owed = len;
        /* A command that the unit has begun cannot be taken back. */
        batch->fault = (signed char)(batch->is_once && was_cut ? PREFIX_ERROR_UNSURE : fault);
        return;
    }
    inner_body[len] = under_checksum;
    for (index = len; index < batch->filled; index++) inner_body[index - len] = inner_body[index];
    batch->filled = (inner_u8)(batch->filled - len);
    batch->whole = 0;
    batch->has_progress = 1;
}

static void inner_put(inner_batch *batch, inner_u8 byte) {
    while (batch->fault == 0 && batch->filled == inner_max_body) inner_flush(batch);
    if (batch->fault == 0) inner_body[batch->filled++] = byte;
    else if (batch->is_cut) inner_state.owed++;
}

static void inner_end_command(inner_batch *batch) {
    batch->whole = batch->filled;
    if (batch->fault != 0) batch->is_cut = 0;
}

static void inner_put_stored(inner_batch *batch, const inner_u8 *bytes, unsigned count) {
    for (; count != 0; count--) inner_put(batch, inner_fetch(bytes++));
}

static void inner_ask_for_receipt(inner_batch *batch) {
    inner_u8 fetches = 0;
    int count;
    /* Earlier receipts must not pile up in the unit, where they would take the room of keys. */
    do count = inner_collect();
    while (count > 0 && ++fetches < inner_max_fetches);
    if (count < 0 && count != PREFIX_ERROR_UNSURE) batch->fault = (signed char)count;
    if (batch->fault != 0 || inner_state.queued + inner_reply_head >= inner_queue_len) return;
    inner_put_stored(batch, inner_receipt_command, sizeof inner_receipt_command);
    inner_put(batch, ++inner_state.receipt);
    inner_state.has_receipt = 0;
    batch->awaits_receipt = 1;
}

static void inner_open(inner_batch *batch, int is_once) {
    batch->is_once = (inner_u8)is_once;
    batch->spent = 0;
}

/* Starts a try. The caller then puts the batch's commands, and calls inner_must_repeat. */
static void inner_begin(inner_batch *batch) {
    batch->awaits_receipt = batch->filled = batch->whole = batch->is_cut = batch->has_progress = 0;
    batch->fault = (signed char)inner_settle();
    if (batch->fault == 0 && batch->is_once) inner_ask_for_receipt(batch);
    /* These have had their own tries. */
    if (batch->fault != 0) batch->spent = inner_all_tries;
}

/* Ends a try, and gives whether another must follow. If not, the batch's `fault` is the result. */
static int inner_must_repeat(inner_batch *batch) {
    inner_end_command(batch);
    if (batch->fault == 0 && batch->filled != 0) inner_flush(batch);
    if (batch->fault != PREFIX_ERROR_SILENT) return 0;
    /* A long batch meets more faults, so one that got somewhere costs only as much as a refusal. */
    return inner_may_retry(&batch->spent, batch->has_progress ? PREFIX_ERROR_REFUSED : PREFIX_ERROR_SILENT);
}
