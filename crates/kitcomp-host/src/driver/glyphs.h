/* Texts in fonts that the unit does not have. A font is its cell's width and height, and whether
   the unit has one like it. A glyph is its width, whether the unit has it too, two bytes that count its
   rectangles, four bytes for each, and a string with its picture. */

enum { prefix_mode_set = 1, prefix_mode_clear, prefix_mode_invert, prefix_mode_replace, prefix_mode_inverse_replace };
enum { prefix_white, prefix_black };
enum { prefix_shape_start, prefix_shape_centre, prefix_shape_end, prefix_shape_label, prefix_shape_menu };
enum { prefix_cursor_off, prefix_cursor_own, prefix_cursor_imitated };

/* Places are measured from x, y: along the lines, and down across them. A pen that fills gaps
   draws only what the unit lacks. */
typedef struct {
    prefix_size x, y;
    prefix_u8 turned, font, zoom_x, zoom_y, mode, pattern, fills_gaps;
} prefix_pen;

/* Sends a command for the part of an area that is on the screen, and says whether there is one. */
static int prefix_area(const prefix_pen *pen, prefix_at command, prefix_size along, prefix_size down,
                       prefix_size length, prefix_size depth) {
    prefix_size left = pen->turned ? pen->x + 1 - down - depth : pen->x + along;
    prefix_size top = pen->y + (pen->turned ? along : down);
    prefix_size right = left + (pen->turned ? depth : length) - 1, bottom = top + (pen->turned ? length : depth) - 1;
    prefix_u8 corners[4];
    if (left < 0) left = 0;
    if (top < 0) top = 0;
    if (right >= prefix_width) right = prefix_width - 1;
    if (bottom >= prefix_height) bottom = prefix_height - 1;
    if (left > right || top > bottom) return 0;
    corners[0] = (prefix_u8)left;
    corners[1] = (prefix_u8)top;
    corners[2] = (prefix_u8)right;
    corners[3] = (prefix_u8)bottom;
    prefix_say(command);
    prefix_write(corners, 4);
    return 1;
}

/* Makes the unit remember an area that starts at the pen, even if that is off the screen. */
static void prefix_mark(const prefix_pen *pen, prefix_at command, prefix_size length, prefix_size depth) {
    prefix_u8 corner;
    if (prefix_area(pen, command, 0, 0, length, depth)) return;
    prefix_say(command);
    for (corner = 0; corner < 4; corner++) prefix_put(255);
}

static void prefix_command(prefix_at command, prefix_u8 value) {
    prefix_say(command);
    prefix_put(value);
}

static prefix_at prefix_glyph(const prefix_pen *pen, prefix_u8 code) {
    return prefix_find((prefix_u8)(prefix_kind_font + pen->font), code);
}

/* A glyph that only the unit ever draws is not stored. */
static int prefix_is_left_to_unit(const prefix_pen *pen, prefix_u8 code) {
    return pen->fills_gaps && (prefix_glyph(pen, code) == 0 || prefix_data(prefix_glyph(pen, code) + 1u));
}

static prefix_size prefix_advance(const prefix_pen *pen, prefix_u8 code) {
    prefix_at width = pen->fills_gaps ? prefix_find(prefix_kind_font, pen->font) : prefix_glyph(pen, code);
    return prefix_data(width) * pen->zoom_x;
}

static prefix_size prefix_line_height(const prefix_pen *pen) {
    return prefix_data(prefix_find(prefix_kind_font, pen->font) + 1u) * pen->zoom_y;
}

/* The mode of a glyph's dark pixels. */
static prefix_u8 prefix_ink(const prefix_pen *pen) {
    if (pen->mode == prefix_mode_replace) return prefix_mode_set;
    return pen->mode == prefix_mode_inverse_replace ? (prefix_u8)prefix_mode_clear : pen->mode;
}

/* Gives its width. */
static prefix_size prefix_draw(const prefix_pen *pen, prefix_u8 code, prefix_size along, prefix_size down) {
    prefix_at at = prefix_glyph(pen, code), end = at + 4u + 4u * prefix_word(at + 2u), command = prefix_do_pattern;
    prefix_size width = prefix_data(at) * pen->zoom_x, height = prefix_line_height(pen);
    prefix_size x = pen->x + along, y = pen->y + down;
    if (pen->mode == prefix_mode_replace && pen->pattern == prefix_black && pen->zoom_x * pen->zoom_y == 1 &&
        !pen->turned && prefix_data(end) != 0 && x >= 0 && x + width <= prefix_width && y + height <= prefix_height) {
        prefix_command(prefix_do_picture, (prefix_u8)x);
        prefix_put((prefix_u8)y);
        prefix_say(end);
        return width;
    }
    if (pen->mode == prefix_mode_replace) prefix_area(pen, prefix_do_clear, along, down, width, height);
    if (pen->mode == prefix_mode_inverse_replace) prefix_area(pen, prefix_do_fill, along, down, width, height);
    if (pen->pattern == prefix_black) {
        command = prefix_do_fill;
        if (prefix_ink(pen) == prefix_mode_clear) command = prefix_do_clear;
        if (prefix_ink(pen) == prefix_mode_invert) command = prefix_do_invert;
    }
    for (at += 4u; at != end && pen->pattern != prefix_white; at += 4u)
        if (prefix_area(pen, command, along + prefix_data(at) * pen->zoom_x, down + prefix_data(at + 1u) * pen->zoom_y,
                        prefix_data(at + 2u) * pen->zoom_x, prefix_data(at + 3u) * pen->zoom_y) &&
            pen->pattern != prefix_black)
            prefix_put(pen->pattern);
    return width;
}

static int prefix_is_in_line(prefix_at at) {
    return prefix_data(at) != 0 && prefix_data(at) != '|';
}

static prefix_size prefix_line_width(const prefix_pen *pen, prefix_at at) {
    prefix_size width = 0;
    for (; prefix_is_in_line(at); at++) width += prefix_advance(pen, prefix_data(at));
    return width;
}

/* A pattern goes by the graphics mode, so that is borrowed. */
static void prefix_lines(const prefix_pen *pen, prefix_at at, prefix_u8 shape, prefix_size pitch) {
    prefix_u8 graphics_mode = prefix_state.reg[prefix_reg_graphics_mode];
    int borrows_mode = pen->pattern > prefix_black && prefix_ink(pen) != graphics_mode;
    prefix_size down = 0;
    if (borrows_mode) prefix_command(prefix_do_graphics_mode, prefix_ink(pen));
    do {
        prefix_size along = 0;
        if (shape == prefix_shape_centre) along = -(prefix_line_width(pen, at) / 2);
        if (shape == prefix_shape_end) along = 1 - prefix_line_width(pen, at);
        for (; prefix_is_in_line(at); at++) {
            if (!prefix_is_left_to_unit(pen, prefix_data(at))) prefix_draw(pen, prefix_data(at), along, down);
            along += prefix_advance(pen, prefix_data(at));
        }
        down += pitch;
    } while (prefix_data(at++) != 0);
    if (borrows_mode) prefix_command(prefix_do_graphics_mode, graphics_mode);
}

static prefix_at prefix_text_end(prefix_at at) {
    while (prefix_data(at) != 0) at++;
    return at;
}

static void prefix_place_cursor(const prefix_pen *pen, prefix_at font) {
    prefix_u8 *reg = prefix_state.reg;
    if (prefix_data(font + 2u)) {
        prefix_command(prefix_do_move_cursor, (prefix_u8)(reg[prefix_reg_column] + 1));
        prefix_put((prefix_u8)(reg[prefix_reg_line] + 1));
        if (reg[prefix_reg_cursor] != prefix_cursor_imitated) return;
        prefix_command(prefix_do_cursor, 1);
        prefix_command(prefix_do_flash_time, reg[prefix_reg_flash_tenths]);
        reg[prefix_reg_cursor] = prefix_cursor_own;
    } else {
        if (reg[prefix_reg_cursor] == prefix_cursor_off) return;
        prefix_mark(pen, prefix_do_flash_area, prefix_data(font), prefix_data(font + 1u));
        reg[prefix_reg_cursor] = prefix_cursor_imitated;
    }
    /* Either has started the flashing. */
    if (!reg[prefix_reg_flashing]) prefix_command(prefix_do_flash_time, 0);
}

/* Follows a text through the terminal, and draws it if the unit cannot. Gives the step's end. */
static prefix_at prefix_type(prefix_at at) {
    prefix_u8 *reg = prefix_state.reg, code;
    prefix_at font = prefix_find(prefix_kind_font, reg[prefix_reg_terminal_font]);
    prefix_size width = prefix_data(font), height = prefix_data(font + 1u);
    int draws = prefix_is_among(at, reg[prefix_reg_terminal_font]);
    prefix_pen pen;
    pen.font = reg[prefix_reg_terminal_font];
    pen.turned = pen.fills_gaps = 0;
    pen.zoom_x = pen.zoom_y = 1;
    pen.mode = prefix_mode_replace;
    pen.pattern = prefix_black;
    at += 2u;
    if (!draws) prefix_copy(at, prefix_text_end(at) - at);
    for (;;) {
        int feeds;
        pen.x = reg[prefix_reg_column] * width;
        pen.y = reg[prefix_reg_line] * height;
        if ((code = prefix_data(at++)) == 0) break;
        feeds = code == '\n';
        if (code == '\f') reg[prefix_reg_line] = 0;
        if (code == '\f' || code == '\r') {
            reg[prefix_reg_column] = 0;
        } else if (!feeds) {
            prefix_size drawn = draws ? prefix_draw(&pen, code, 0, 0) : width;
            prefix_area(&pen, prefix_do_clear, drawn, 0, width - drawn, height);
            feeds = pen.x + 2 * width > prefix_width;
            reg[prefix_reg_column] = (prefix_u8)(feeds ? 0 : reg[prefix_reg_column] + 1);
        }
        if (feeds)
            reg[prefix_reg_line] = (prefix_u8)(pen.y + 2 * height > prefix_height ? 0 : reg[prefix_reg_line] + 1);
    }
    prefix_place_cursor(&pen, font);
    return at;
}
