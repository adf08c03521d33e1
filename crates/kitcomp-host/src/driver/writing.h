/* Whether the unit has a font like the pen's, with all of a text's characters. A host's text is known only now. */
static int inner_can_unit_write(inner_pen *pen, inner_at text) {
    inner_reader reader;
    inner_u8 code;
    pen->fills_gaps = inner_data(inner_find(inner_kind_font, pen->font) + 2u);
    for (inner_read_from(&reader, text); (code = inner_next(&reader)) != 0;)
        if (inner_is_in_line(code) && !inner_is_left_to_unit(pen, code)) return 0;
    return pen->fills_gaps;
}

/* A text, a key or a menu. The four values are a text's x and y, a key's x, y, width and height, or
   a menu's x, y, items and chosen item. Gives the step's end. */
static inner_at inner_writing(inner_at at) {
    inner_u8 *reg = inner_state.now.reg, shape = inner_data(at + 2u);
    unsigned len;
    inner_at head = at + 8u, text = inner_string_end(head), end = inner_measure(text, &len);
    inner_reader reader;
    inner_pen pen;
    int draws;
    pen.font = reg[inner_reg_font];
    draws = inner_is_among(at, pen.font) && !inner_can_unit_write(&pen, text);
#if inner_has_keys
    if (shape == inner_shape_menu) {
        if (reg[inner_reg_items] != 0 && (draws || inner_state.now.menu.depth != 0)) inner_close_menu();
        reg[inner_reg_items] = inner_data(at + 6u);
        reg[inner_reg_chosen] = inner_data(at + 7u);
    }
#endif
    if (!draws) return inner_send_text(head, text);
    inner_read_from(&reader, text);
    pen.turned = inner_data(at + 3u);
    pen.x = inner_data(at + 4u);
    pen.y = inner_data(at + 5u);
    pen.zoom_x = reg[inner_reg_zoom_x];
    pen.zoom_y = reg[inner_reg_zoom_y];
    pen.mode = shape < inner_shape_label ? reg[inner_reg_text_mode] : (inner_u8)inner_mode_set;
    pen.pattern = shape < inner_shape_label ? reg[inner_reg_text_pattern] : (inner_u8)inner_pattern_black;
    pen.fills_gaps = shape < inner_shape_label && pen.fills_gaps;
    if (pen.fills_gaps) {
        inner_u8 code;
        inner_command(head, len + 1u);
        do {
            code = inner_next(&reader);
            inner_put(!inner_is_in_line(code) || inner_is_left_to_unit(&pen, code) ? code : (inner_u8)' ');
        } while (code != 0);
    }
#if inner_has_keys
    if (shape == inner_shape_menu) {
        inner_draw_menu(&pen, text);
        return end;
    }
    if (shape == inner_shape_label) {
        inner_size width = inner_data(at + 6u), height = inner_data(at + 7u);
        inner_size depth = inner_line_height(&pen), line_width;
        while (inner_measure_line(&pen, &reader, &line_width)) depth += inner_line_height(&pen);
        pen.x += pen.turned ? width - 1 - (width - depth) / 2 : width / 2;
        pen.y += pen.turned ? height / 2 : (height - depth + 1) / 2;
        inner_command_with(head, 0);
        shape = inner_shape_centre;
    }
#endif
    inner_lines(&pen, text, shape, inner_line_height(&pen));
    return end;
}
