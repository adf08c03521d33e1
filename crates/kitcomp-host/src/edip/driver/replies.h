/* What the unit sends: fetching each byte once, and finding the replies in it. */

#define inner_answer_kind (inner_state.packet[1])
#define inner_answer_len (inner_state.packet[2])
#define inner_answer_body (inner_state.packet + 3)

/* The start of a reply is ESC, a letter and a count. */
#define inner_reply_head 3u

/* So many calls may fail to get a fetch repeated by a unit that answers. */
#define inner_max_fetch_faults 3u

/* What the unit has said about its image. */
enum {
    inner_image_not_asked,
    inner_image_asked,
    inner_image_untold,
    inner_image_current,
    inner_image_other,
    inner_other_model
};

static void inner_remove(unsigned start, unsigned count) {
    inner_state.queued = (inner_u8)(inner_state.queued - count);
    for (; start < inner_state.queued; start++) inner_state.queue[start] = inner_state.queue[start + count];
}

static unsigned inner_word(const inner_u8 *bytes, unsigned index) {
    return bytes[2u * index] | (unsigned)bytes[2u * index + 1u] << 8;
}

static void inner_note_identity(const inner_u8 *words, unsigned len) {
    enum { inner_word_width, inner_word_height, inner_word_crc = 7, inner_word_stored_crc };
    if (inner_word(words, inner_word_width) != inner_width || inner_word(words, inner_word_height) != inner_height)
        inner_state.image = inner_other_model;
    else if (len != inner_identity_len)
        inner_state.image = inner_image_untold;
    else if (inner_word(words, inner_word_crc) == inner_crc && inner_word(words, inner_word_stored_crc) == inner_crc)
        inner_state.image = inner_image_current;
    else
        inner_state.image = inner_image_other;
}

/* Whether a reply with this letter and count answers a question of the driver's own. */
static int inner_is_ours(inner_u8 letter, inner_u8 count) {
    if (letter == inner_reply_receipt) return count == 1u;
    if (letter != inner_reply_identity || (count != inner_identity_len && count != inner_old_identity_len)) return 0;
    return !inner_source_identifies || inner_state.image == inner_image_asked;
}

/* Takes those answers out of the queue, wherever they stand. */
static void inner_sift(void) {
    unsigned start = 0;
    while (start + inner_reply_head <= inner_state.queued) {
        const inner_u8 *reply = inner_state.queue + start;
        unsigned len = inner_reply_head + reply[2];
        if (reply[0] != inner_esc || !inner_is_ours(reply[1], reply[2]) || start + len > inner_state.queued) {
            start++;
            continue;
        }
        if (reply[1] == inner_reply_identity) inner_note_identity(reply + inner_reply_head, reply[2]);
        else if (reply[inner_reply_head] == inner_state.receipt) inner_state.has_receipt = 1;
        inner_remove(start, len);
    }
}

/* Gives how many bytes the unit has waiting, or an error. */
static int inner_look(void) {
    inner_u8 spent = 0, waiting, room;
    int fault;
    do {
        fault = inner_ask(inner_request_levels, 2);
        if (fault == 0 && (inner_answer_kind != inner_control || inner_answer_len != 2u)) {
            /* This was a late answer to something else. */
            inner_rest(inner_moment);
            fault = PREFIX_ERROR_SILENT;
        }
    } while (fault != 0 && inner_may_retry(&spent, fault));
    if (fault != 0) return fault;
    waiting = inner_answer_body[0];
    room = inner_answer_body[1];
    if (room > inner_state.most_room) inner_state.most_room = room;
    inner_state.is_idle = waiting == 0 && room == inner_state.most_room;
    return waiting;
}

static int inner_limit_answers(inner_u8 len) {
    inner_u8 spent = 0;
    int fault;
    do fault = inner_tell(inner_request_settings, len, PREFIX_PACKET_TIMEOUT);
    while (fault != 0 && inner_may_retry(&spent, fault));
    return fault;
}

/* Has the unit repeat its last answer, after a fetch that went wrong. A look comes before each fetch, so the
   answer is data only if the fetch did arrive. */
static int inner_repeat(void) {
    inner_u8 spent = 0;
    int fault;
    do fault = inner_ask(inner_request_repeat, inner_state.fetching < 2u ? 2u : inner_state.fetching);
    while (fault != 0 && inner_may_retry(&spent, fault));
    /* A unit that has restarted may have nothing to repeat. */
    if (fault != 0 && inner_state.is_lost == 0) inner_state.fetch_faults++;
    if (inner_state.fetch_faults == inner_max_fetch_faults) inner_state.fetching = 0;
    return fault;
}

/* Moves some of the unit's output to the queue. Gives how many bytes, 0 if it has none, or an error.
   PREFIX_ERROR_UNSURE means that the queue has no room for them. */
static int inner_collect(void) {
    inner_u8 spent = 0;
    unsigned count, index;
    int result;
    do {
        result = PREFIX_ERROR_SILENT;
        if (inner_state.fetching == 0) {
            if ((result = inner_look()) <= 0) return result;
            count = inner_queue_len - inner_state.queued;
            if (count == 0) return PREFIX_ERROR_UNSURE;
            if (count > inner_packet_len - inner_answer_frame) count = inner_packet_len - inner_answer_frame;
            if (count > (unsigned)result) count = (unsigned)result;
            /* The limit is set each time, because a unit forgets it when it restarts. */
            if ((result = inner_limit_answers((inner_u8)count)) != 0) return result;
            inner_state.fetching = (inner_u8)count;
            inner_state.fetch_faults = 0;
            result = inner_ask(inner_request_fetch, count);
        }
        if ((result != 0 || inner_answer_kind != inner_data) && (result = inner_repeat()) != 0) return result;
        count = inner_answer_kind == inner_data && inner_answer_len <= inner_state.fetching ? inner_answer_len : 0u;
        inner_state.fetching = 0;
    } while (count == 0 && inner_may_retry(&spent, PREFIX_ERROR_REFUSED));
    if (count == 0) return PREFIX_ERROR_REFUSED;
    for (index = 0; index < count; index++) inner_state.queue[inner_state.queued++] = inner_answer_body[index];
    inner_state.stale_polls = 0;
    inner_sift();
    return (int)count;
}

/* Gives the kind of event that the queue starts with, or 0 if more must come to tell. A program's own message may
   start like a reply, so the count and the first value must be right too. */
static inner_u8 inner_next_kind(void) {
    const inner_u8 *reply = inner_state.queue;
    unsigned queued = inner_state.queued, count;
    inner_u8 kind = 0;
    if (queued == 0) return 0;
    if (reply[0] != inner_esc || inner_state.picture_left != 0) return PREFIX_EVENT_BYTE;
    if (queued < 2u) return 0;
    switch (reply[1]) {
    case inner_reply_key: kind = PREFIX_EVENT_KEY; break;
    case inner_reply_menu: kind = PREFIX_EVENT_MENU; break;
    case inner_reply_bar: kind = PREFIX_EVENT_BAR; break;
    case inner_reply_touch: kind = PREFIX_EVENT_TOUCH; break;
    case inner_reply_receipt:
    case inner_reply_identity: return queued < 3u || inner_is_ours(reply[1], reply[2]) ? 0 : PREFIX_EVENT_BYTE;
#if inner_source_copies
    case inner_reply_picture:
        /* Its pixels could look like any reply. They follow a second letter, x, y, the width and the height. */
        if (queued >= 3u && reply[2] != inner_reply_picture_second) return PREFIX_EVENT_BYTE;
        if (queued < 7u) return 0;
        inner_state.picture_left = 7u + (reply[5] + 7u) / 8u * reply[6];
        return PREFIX_EVENT_BYTE;
#endif
    default: return PREFIX_EVENT_BYTE;
    }
    count = kind == PREFIX_EVENT_TOUCH ? 3u : kind == PREFIX_EVENT_BAR ? 2u : 1u;
    if (queued >= inner_reply_head && reply[2] != count) return PREFIX_EVENT_BYTE;
    if (queued < inner_reply_head + count) return 0;
    if (kind == PREFIX_EVENT_BAR && (reply[3] == 0 || reply[3] > inner_last_bar)) return PREFIX_EVENT_BYTE;
    return kind == PREFIX_EVENT_TOUCH && reply[3] > inner_last_phase ? PREFIX_EVENT_BYTE : kind;
}

static void inner_take_event(prefix_event *event, inner_u8 kind) {
    const inner_u8 *reply = inner_state.queue;
    event->kind = kind;
    event->code = reply[kind == PREFIX_EVENT_BYTE ? 0 : 3];
    event->value = kind == PREFIX_EVENT_BAR ? reply[4] : 0;
    event->x = kind == PREFIX_EVENT_TOUCH ? reply[4] : 0;
    event->y = kind == PREFIX_EVENT_TOUCH ? reply[5] : 0;
    inner_remove(0, kind == PREFIX_EVENT_BYTE ? 1u : inner_reply_head + reply[2]);
    if (inner_state.picture_left != 0) inner_state.picture_left--;
}
