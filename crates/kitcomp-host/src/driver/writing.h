/* A text, a key or a menu. The four values are a text's x and y, a key's x, y, width and height, or
   a menu's x, y, items and chosen item. Gives the step's end. */
static prefix_at prefix_writing(prefix_at at) {
    prefix_u8 *reg = prefix_state.reg, shape = prefix_data(at + 2u);
    prefix_at head = at + 8u, text = prefix_pass(head, 0), end = prefix_text_end(text) + 1u;
    int draws = prefix_is_among(at, reg[prefix_reg_font]);
    prefix_pen pen;
#if prefix_has_keys
    if (shape == prefix_shape_menu) {
        if (reg[prefix_reg_items] != 0 && (draws || prefix_state.menu.depth != 0)) prefix_close_menu();
        reg[prefix_reg_items] = prefix_data(at + 6u);
        reg[prefix_reg_chosen] = prefix_data(at + 7u);
    }
#endif
    if (!draws) {
        prefix_say(head);
        prefix_copy(text, end - text);
        return end;
    }
    pen.turned = prefix_data(at + 3u);
    pen.x = prefix_data(at + 4u);
    pen.y = prefix_data(at + 5u);
    pen.font = reg[prefix_reg_font];
    pen.zoom_x = reg[prefix_reg_zoom_x];
    pen.zoom_y = reg[prefix_reg_zoom_y];
    pen.mode = shape < prefix_shape_label ? reg[prefix_reg_mode] : (prefix_u8)prefix_mode_set;
    pen.pattern = shape < prefix_shape_label ? reg[prefix_reg_pattern] : (prefix_u8)prefix_black;
    pen.fills_gaps = shape < prefix_shape_label && prefix_data(prefix_find(prefix_kind_font, pen.font) + 2u);
    if (pen.fills_gaps) {
        prefix_at place;
        prefix_say(head);
        for (place = text; place != end; place++) {
            prefix_u8 code = prefix_data(place);
            prefix_put(!prefix_is_in_line(place) || prefix_is_left_to_unit(&pen, code) ? code : (prefix_u8)' ');
        }
    }
#if prefix_has_keys
    if (shape == prefix_shape_menu) {
        prefix_draw_menu(&pen, text);
        return end;
    }
    if (shape == prefix_shape_label) {
        prefix_size width = prefix_data(at + 6u), height = prefix_data(at + 7u), depth = 0;
        for (at = text; at != end; at++)
            if (!prefix_is_in_line(at)) depth += prefix_line_height(&pen);
        pen.x += pen.turned ? width - 1 - (width - depth) / 2 : width / 2;
        pen.y += pen.turned ? height / 2 : (height - depth + 1) / 2;
        prefix_command(head, 0);
        shape = prefix_shape_centre;
    }
#endif
    prefix_lines(&pen, text, shape, prefix_line_height(&pen));
    return end;
}
