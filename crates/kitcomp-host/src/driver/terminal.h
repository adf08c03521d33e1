/* The terminal, where it may be in a font that the unit does not have. */

static void inner_place_cursor(const inner_pen *pen, inner_at font) {
    inner_u8 *reg = inner_state.now.reg;
    if (inner_data(font + 2u)) {
        inner_command(inner_do_move_cursor, 2);
        inner_put((inner_u8)(reg[inner_reg_column] + 1));
        inner_put((inner_u8)(reg[inner_reg_line] + 1));
        if (reg[inner_reg_cursor] != inner_cursor_imitated) return;
        inner_command_with(inner_do_cursor, 1);
        inner_command_with(inner_do_flash_time, reg[inner_reg_flash_tenths]);
        reg[inner_reg_cursor] = inner_cursor_own;
    } else {
        if (reg[inner_reg_cursor] == inner_cursor_off) return;
        inner_keep_area(pen, inner_do_flash_area, inner_data(font), inner_data(font + 1u));
        reg[inner_reg_cursor] = inner_cursor_imitated;
    }
    /* Either has started the flashing. */
    if (!reg[inner_reg_flashing]) inner_command_with(inner_do_flash_time, 0);
}

/* Follows a text through the terminal, and draws it if the unit cannot. Gives the step's end. */
static inner_at inner_type(inner_at at) {
    inner_u8 *reg = inner_state.now.reg, code;
    inner_at font = inner_find(inner_kind_font, reg[inner_reg_terminal_font]);
    inner_size width = inner_data(font), height = inner_data(font + 1u);
    int draws = inner_is_among(at, reg[inner_reg_terminal_font]);
    inner_reader reader;
    inner_pen pen;
    pen.font = reg[inner_reg_terminal_font];
    pen.turned = pen.fills_gaps = 0;
    pen.zoom_x = pen.zoom_y = 1;
    pen.mode = inner_mode_replace;
    pen.pattern = inner_pattern_black;
    inner_read_from(&reader, at + 2u);
    if (!draws) inner_send_text(0, at + 2u);
    for (;;) {
        int feeds;
        pen.x = reg[inner_reg_column] * width;
        pen.y = reg[inner_reg_line] * height;
        if ((code = inner_next(&reader)) == 0) break;
        feeds = code == '\n';
        if (code == '\f') reg[inner_reg_line] = 0;
        if (code == '\f' || code == '\r') {
            reg[inner_reg_column] = 0;
        } else if (!feeds) {
            inner_size drawn = draws ? inner_draw(&pen, code, 0, 0) : width;
            inner_area(&pen, inner_do_clear, drawn, 0, width - drawn, height);
            feeds = pen.x + 2 * width > inner_width;
            reg[inner_reg_column] = (inner_u8)(feeds ? 0 : reg[inner_reg_column] + 1);
        }
        if (feeds)
            reg[inner_reg_line] = (inner_u8)(pen.y + 2 * height > inner_height ? 0 : reg[inner_reg_line] + 1);
    }
    inner_place_cursor(&pen, font);
    return reader.at + 2u;
}
