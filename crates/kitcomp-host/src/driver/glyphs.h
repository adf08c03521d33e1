/* Texts in fonts that the unit does not have. A font is its cell's width and height, and whether
   the unit has one like it. A glyph is its width, whether the unit has it too, two bytes that count its
   rectangles, four bytes for each, and a string with its picture. */

/* Places are measured from x, y: along the lines, and down across them. A pen that fills gaps
   draws only what the unit lacks. */
typedef struct {
    inner_size x, y;
    inner_u8 turned, font, zoom_x, zoom_y, mode, pattern, fills_gaps;
} inner_pen;

/* Sends a command for the part of an area that is on the screen, and says whether there is one.
   The command's length allows for a pattern after it. */
static int inner_area(const inner_pen *pen, inner_at command, inner_size along, inner_size down,
                       inner_size length, inner_size depth) {
    inner_size left = pen->turned ? pen->x + 1 - down - depth : pen->x + along;
    inner_size top = pen->y + (pen->turned ? along : down);
    inner_size right = left + (pen->turned ? depth : length) - 1, bottom = top + (pen->turned ? length : depth) - 1;
    inner_u8 corners[4];
    if (left < 0) left = 0;
    if (top < 0) top = 0;
    if (right >= inner_width) right = inner_width - 1;
    if (bottom >= inner_height) bottom = inner_height - 1;
    if (left > right || top > bottom) return 0;
    corners[0] = (inner_u8)left;
    corners[1] = (inner_u8)top;
    corners[2] = (inner_u8)right;
    corners[3] = (inner_u8)bottom;
    inner_command(command, sizeof corners + 1u);
    inner_out(corners, sizeof corners);
    return 1;
}

#if inner_types || inner_has_keys
/* Makes the unit remember an area that starts at the pen, even if that is off the screen. */
static void inner_keep_area(const inner_pen *pen, inner_at command, inner_size length, inner_size depth) {
    inner_u8 corner;
    if (inner_area(pen, command, 0, 0, length, depth)) return;
    inner_command(command, 4);
    for (corner = 0; corner < 4; corner++) inner_put(255);
}
#endif

static void inner_command_with(inner_at command, inner_u8 value) {
    inner_command(command, 1);
    inner_put(value);
}

static inner_at inner_glyph(const inner_pen *pen, inner_u8 code) {
    return inner_find((inner_u8)(inner_kind_font + pen->font), code);
}

/* A glyph that only the unit ever draws is not stored. */
static int inner_is_left_to_unit(const inner_pen *pen, inner_u8 code) {
    return pen->fills_gaps && (inner_glyph(pen, code) == 0 || inner_data(inner_glyph(pen, code) + 1u));
}

static inner_size inner_advance(const inner_pen *pen, inner_u8 code) {
    inner_at width = pen->fills_gaps ? inner_find(inner_kind_font, pen->font) : inner_glyph(pen, code);
    return inner_data(width) * pen->zoom_x;
}

static inner_size inner_line_height(const inner_pen *pen) {
    return inner_data(inner_find(inner_kind_font, pen->font) + 1u) * pen->zoom_y;
}

/* The mode of a glyph's dark pixels. */
static inner_u8 inner_ink(const inner_pen *pen) {
    if (pen->mode == inner_mode_replace) return inner_mode_set;
    return pen->mode == inner_mode_inverse_replace ? (inner_u8)inner_mode_clear : pen->mode;
}

/* Gives its width. */
static inner_size inner_draw(const inner_pen *pen, inner_u8 code, inner_size along, inner_size down) {
    inner_at at = inner_glyph(pen, code), end = at + 4u + 4u * inner_word(at + 2u), command = inner_do_pattern;
    inner_size width = inner_data(at) * pen->zoom_x, height = inner_line_height(pen);
    inner_size x = pen->x + along, y = pen->y + down;
    if (pen->mode == inner_mode_replace && pen->pattern == inner_pattern_black && pen->zoom_x * pen->zoom_y == 1 &&
        !pen->turned && inner_data(end) != 0 && x >= 0 && x + width <= inner_width && y + height <= inner_height) {
        inner_command(inner_do_picture, 2u + inner_string_len(end));
        inner_put((inner_u8)x);
        inner_put((inner_u8)y);
        inner_say(end);
        return width;
    }
    if (pen->mode == inner_mode_replace) inner_area(pen, inner_do_clear, along, down, width, height);
    if (pen->mode == inner_mode_inverse_replace) inner_area(pen, inner_do_fill, along, down, width, height);
    if (pen->pattern == inner_pattern_black) {
        command = inner_do_fill;
        if (inner_ink(pen) == inner_mode_clear) command = inner_do_clear;
        if (inner_ink(pen) == inner_mode_invert) command = inner_do_invert;
    }
    for (at += 4u; at != end && pen->pattern != inner_pattern_white; at += 4u)
        if (inner_area(pen, command, along + inner_data(at) * pen->zoom_x, down + inner_data(at + 1u) * pen->zoom_y,
                        inner_data(at + 2u) * pen->zoom_x, inner_data(at + 3u) * pen->zoom_y) &&
            pen->pattern != inner_pattern_black)
            inner_put(pen->pattern);
    return width;
}

static int inner_is_in_line(inner_u8 code) {
    return code != 0 && code != '|';
}

/* Reads a line, and adds up its width. Says whether another follows. */
static int inner_measure_line(const inner_pen *pen, inner_reader *reader, inner_size *width) {
    inner_u8 code;
    for (*width = 0; inner_is_in_line(code = inner_next(reader));) *width += inner_advance(pen, code);
    return code != 0;
}

/* A pattern goes by the graphics mode, so that is borrowed. */
static void inner_lines(const inner_pen *pen, inner_at at, inner_u8 shape, inner_size pitch) {
    inner_u8 graphics_mode = inner_state.now.reg[inner_reg_graphics_mode];
    int borrows_mode = pen->pattern > inner_pattern_black && inner_ink(pen) != graphics_mode;
    inner_size down = 0, width;
    inner_reader reader, ahead;
    inner_u8 code;
    inner_read_from(&reader, at);
    inner_read_from(&ahead, at);
    if (borrows_mode) inner_command_with(inner_do_graphics_mode, inner_ink(pen));
    do {
        inner_size along = 0;
        inner_measure_line(pen, &ahead, &width);
        if (shape == inner_shape_centre) along = -(width / 2);
        if (shape == inner_shape_end) along = 1 - width;
        while (inner_is_in_line(code = inner_next(&reader))) {
            if (!inner_is_left_to_unit(pen, code)) inner_draw(pen, code, along, down);
            along += inner_advance(pen, code);
        }
        down += pitch;
    } while (code != 0);
    if (borrows_mode) inner_command_with(inner_do_graphics_mode, graphics_mode);
}
