/* Single packets: sending one, reading its answer, and getting back in step after a fault. */

#define inner_least_packet 16
#if PREFIX_PACKET < inner_least_packet
#error "PREFIX_PACKET must be 16 or more"
#endif
#if PREFIX_PACKET_TIMEOUT < 10 || PREFIX_PACKET_TIMEOUT > 255
#error "PREFIX_PACKET_TIMEOUT must be from 10 to 255"
#endif

/* A packet is its kind, its length, its body and a checksum. An answer is an acknowledgement and a packet. */
#define inner_frame 3u
#define inner_answer_frame 4u
#define inner_largest_packet (inner_largest_body + inner_frame)
#define inner_packet_len (PREFIX_PACKET < inner_largest_packet ? PREFIX_PACKET : inner_largest_packet)
#define inner_max_body (inner_packet_len - inner_frame)
#define inner_body (inner_state.packet + 2)

/* The queue gets the RAM that the packet leaves, so that all stays under 128 bytes. */
#define inner_buffers_len 110u
#define inner_longest_queue 64u
#define inner_ram_left (inner_buffers_len - inner_packet_len)
#define inner_queue_len (inner_ram_left < inner_longest_queue ? inner_ram_left : inner_longest_queue)

/* Time is counted in bytes that were read. I2C and SPI take 80 microseconds for one at their fastest, and a read
   that gives nothing takes 20 ms or more. */
#define inner_hundredth 125u
#define inner_moment (2u * inner_hundredth)
#define inner_tenth (10u * inner_hundredth)
#define inner_timeout (PREFIX_PACKET_TIMEOUT * inner_hundredth)

/* A refusal uses up one try, and a silence several. A unit that was lost in the last call gets only a few. */
#define inner_all_tries 30u
#define inner_silence_cost 3u
#define inner_few_tries (2u * inner_silence_cost)

/* What a bus reads while the unit has nothing to say, and what the unit ignores between packets. */
#define inner_idle 0xFFu

static struct {
    inner_u8 packet[inner_packet_len];
    unsigned waited;   /* The time since the last packet was sent. */
    inner_u8 is_lost;  /* The last call found no unit, so the next one gives up sooner. */

    inner_u8 queue[inner_queue_len]; /* What the unit has sent, and the application has yet to get. */
    inner_u8 queued;
    inner_u8 fetching;     /* How many bytes the unit may have given up without our having them. */
    inner_u8 fetch_faults; /* How many calls have failed to get those bytes from a unit that answers. */
    inner_u8 most_room;    /* The room in the unit's receive buffer when that is empty. */
    inner_u8 is_idle;      /* At the last look, both of the unit's buffers were empty. */
    inner_u8 stale_polls;  /* How long the start of a reply has waited for its end. */
    unsigned picture_left; /* The bytes of a hard copy that are still to come. */

    unsigned owed;       /* How many NULs it may take to end a command that was cut off. */
    inner_u8 receipt;    /* The number of the last receipt that was asked for. */
    inner_u8 has_receipt;
    inner_u8 image;      /* What the unit has said about its image. */
} inner_state;

/* One transfer. Gives how many bytes came. */
static unsigned inner_read(inner_u8 *bytes, unsigned count) {
    unsigned came = prefix_read(bytes, count);
    if (came > count) came = 0;
    inner_state.waited += came != 0 ? came : inner_moment;
    return came;
}

/* Drops what comes until this long after the last packet. Gives whether an acknowledgement was among it. */
static int inner_wait(unsigned time) {
    inner_u8 dropped[inner_least_packet];
    int is_acknowledged = 0;
    while (inner_state.waited < time) {
        unsigned came = inner_read(dropped, sizeof dropped);
        while (came != 0) is_acknowledged |= dropped[--came] == inner_ack;
    }
    return is_acknowledged;
}

static void inner_rest(unsigned time) {
    inner_state.waited = 0;
    inner_wait(time);
}

static inner_u8 inner_sum(const inner_u8 *bytes, unsigned count) {
    unsigned sum = 0;
    while (count != 0) sum += bytes[--count];
    return (inner_u8)sum;
}

/* Reads an answer of `count` bytes at most, in one transfer if the bus allows. Gives how many came. */
static unsigned inner_receive(inner_u8 *answer, unsigned count) {
    unsigned have = 0, idle_left = 8, index;
    while (have < count && inner_state.waited < inner_timeout) {
        have += inner_read(answer + have, count - have);
        /* A unit that is slow to answer lets a few idle bytes come first. */
        for (; have != 0 && answer[0] == inner_idle && idle_left != 0; idle_left--) {
            have--;
            for (index = 0; index < have; index++) answer[index] = answer[index + 1u];
        }
        if (have != 0 && answer[0] != inner_ack) break;
        if (have > 2u && answer[2] + inner_answer_frame < count) count = answer[2] + inner_answer_frame;
    }
    return have;
}

/* If one byte of a data packet is lost, its checksum becomes data, and the next byte is taken for the checksum.
   Gives whether `next` could pass as that, for the body that is in place. */
static int inner_could_pass(unsigned len, inner_u8 next) {
    inner_u8 sum = (inner_u8)(inner_data + len + inner_sum(inner_body, len));
    while (len != 0)
        if ((inner_u8)(2u * sum - inner_body[--len]) == next) return 1;
    return sum == next;
}

/* The unit may be waiting for the rest of a packet of `len` bytes. It gives that up after its timeout, but a unit
   that has restarted has a longer one. So filler follows, which ends such a packet with a wrong checksum. */
static void inner_recover(unsigned len) {
    inner_u8 filler = inner_idle, index;
    inner_wait(inner_timeout);
    while (inner_could_pass(len, filler)) filler--;
    for (index = 0; index < inner_least_packet; index++) inner_state.packet[index] = filler;
    prefix_write(inner_state.packet, inner_least_packet);
    prefix_write(inner_state.packet, inner_least_packet);
    inner_rest(inner_moment);
}

/* Sends the packet whose body is in place, once. If `answer_len` is not 0, an answer with a body of up to that many
   bytes takes the packet's place. After PREFIX_ERROR_REFUSED the unit has dropped the packet. After
   PREFIX_ERROR_SILENT it may have taken it or not, and the body is no longer in place. */
static int inner_offer(inner_u8 kind, unsigned len, unsigned answer_len) {
    inner_u8 verdict = 0, *answer = answer_len != 0 ? inner_state.packet : &verdict;
    unsigned came;
    inner_state.packet[0] = kind;
    inner_state.packet[1] = (inner_u8)len;
    inner_body[len] = inner_sum(inner_state.packet, len + 2u);
    prefix_write(inner_state.packet, len + inner_frame);
    inner_state.waited = 0;
    came = inner_receive(answer, answer_len != 0 ? answer_len + inner_answer_frame : 1u);
    if (came != 0 && (answer[0] == inner_ack || answer[0] == inner_nak)) {
        inner_state.is_lost = 0;
        if (answer[0] == inner_nak) {
            /* If an acknowledgement follows, the refusal was noise. */
            if (!inner_wait(inner_state.waited + inner_moment)) return PREFIX_ERROR_REFUSED;
        } else if (answer_len == 0) {
            return 0;
        } else if (came >= inner_answer_frame && came >= answer[2] + inner_answer_frame) {
            if (inner_sum(answer + 1, answer[2] + 2u) == answer[answer[2] + 3u]) return 0;
        }
    }
    inner_recover(len);
    return PREFIX_ERROR_SILENT;
}

/* Makes a request that has two values and no answer, once. */
static int inner_tell(inner_u8 request, inner_u8 first, inner_u8 second) {
    inner_body[0] = request;
    inner_body[1] = first;
    inner_body[2] = second;
    return inner_offer(inner_control, 3, 0);
}

/* Makes a request that has an answer, once. */
static int inner_ask(inner_u8 request, unsigned answer_len) {
    inner_body[0] = request;
    return inner_offer(inner_control, 1, answer_len);
}

/* A unit with an address listens only while it is selected, and a restart ends that. */
static int inner_select(void) {
#if inner_has_address
    /* A neighbour whose address pins are open starts selected. If there is none, nobody answers. */
    if (inner_address != inner_open_pins_address)
        inner_tell(inner_request_address, inner_request_deselect, inner_open_pins_address);
    return inner_tell(inner_request_address, inner_request_select, inner_address);
#else
    return 0;
#endif
}

/* Gives whether to try again after a fault, and prepares that. `spent` starts at 0. */
static int inner_may_retry(inner_u8 *spent, int fault) {
    *spent = (inner_u8)(*spent + (fault == PREFIX_ERROR_SILENT ? inner_silence_cost : 1u));
    if (*spent >= (inner_state.is_lost ? inner_few_tries : inner_all_tries)) {
        inner_state.is_lost = fault == PREFIX_ERROR_SILENT;
        return 0;
    }
    if (fault == PREFIX_ERROR_SILENT) inner_select();
    /* A unit that refuses again and again is busy. */
    if (fault == PREFIX_ERROR_REFUSED && *spent > 3u) inner_wait(inner_tenth);
    return 1;
}
