#if inner_draws
/* Sends a command for `count` items from `first` on, and so many pixels on each side. */
static void inner_menu_area(inner_at command, inner_u8 first, inner_u8 count, inner_size margin) {
    inner_size length = inner_state.now.menu.length + 2 * margin;
    inner_size depth = count * inner_state.now.menu.depth + 2 * margin;
    inner_pen pen;
    pen.x = inner_state.now.menu.x;
    pen.y = inner_state.now.menu.y;
    pen.turned = inner_state.now.menu.turned;
    if (command == inner_do_copy)
        inner_keep_area(&pen, command, length, depth);
    else
        inner_area(&pen, command, inner_margin - margin, inner_margin - margin + first * inner_state.now.menu.depth,
                    length, depth);
}

static void inner_draw_menu(inner_pen *pen, inner_at text) {
    inner_u8 items = inner_state.now.reg[inner_reg_items];
    inner_reader reader;
    int has_more;
    inner_state.now.menu.x = (inner_u8)pen->x;
    inner_state.now.menu.y = (inner_u8)pen->y;
    inner_state.now.menu.turned = pen->turned;
    inner_state.now.menu.depth = inner_line_height(pen) + 1;
    inner_state.now.menu.length = 0;
    inner_read_from(&reader, text);
    do {
        inner_size width;
        has_more = inner_measure_line(pen, &reader, &width);
        if (width + 2 > inner_state.now.menu.length) inner_state.now.menu.length = width + 2;
    } while (has_more);
    inner_menu_area(inner_do_copy, 0, items, inner_margin);
    inner_menu_area(inner_do_fill, 0, items, inner_margin);
    inner_menu_area(inner_do_clear, 0, items, inner_margin - 1);
    pen->x += pen->turned ? -(inner_margin + 1) : inner_margin + 1;
    pen->y += inner_margin + 1;
    inner_lines(pen, text, inner_shape_start, inner_state.now.menu.depth);
    inner_menu_area(inner_do_invert, inner_state.now.reg[inner_reg_chosen], 1, 0);
}
#endif

/* Gives the chosen item from 1, or 0 if no menu was open. */
static inner_u8 inner_close_menu(void) {
    inner_at command = inner_do_cancel_menu;
    int was_open = inner_state.now.reg[inner_reg_items] != 0;
#if inner_draws
    if (inner_state.now.menu.depth != 0) command = inner_do_paste;
    inner_state.now.menu.depth = 0;
#endif
    inner_command(command, 0);
    inner_state.now.reg[inner_reg_items] = 0;
    return (inner_u8)(was_open ? inner_state.now.reg[inner_reg_chosen] + 1 : 0);
}

static void inner_menu(inner_u8 what, inner_u8 first_macro) {
    inner_u8 *reg = inner_state.now.reg, item = reg[inner_reg_chosen];
    if (what == inner_menu_cancel || what == inner_menu_call) {
        item = inner_close_menu();
        if (what != inner_menu_call || item == 0 || inner_state.is_cut) return;
        if (!inner_start_macro(inner_kind_normal, (inner_u8)(first_macro + item - 1))) return;
        if (inner_state.unproven_orders != 0) inner_count_unproven();
        return;
    }
    if (what == inner_menu_next && item + 1 < reg[inner_reg_items]) reg[inner_reg_chosen]++;
    if (what == inner_menu_previous && item != 0) reg[inner_reg_chosen]--;
#if inner_draws
    if (inner_state.now.menu.depth != 0) {
        if (what == inner_menu_invert) inner_menu_area(inner_do_invert, 0, reg[inner_reg_items], inner_margin);
        if (item == reg[inner_reg_chosen]) return;
        inner_menu_area(inner_do_invert, item, 1, 0);
        inner_menu_area(inner_do_invert, reg[inner_reg_chosen], 1, 0);
        return;
    }
#endif
    if (what == inner_menu_next) inner_command(inner_do_next_item, 0);
    if (what == inner_menu_previous) inner_command(inner_do_previous_item, 0);
    if (what == inner_menu_invert) inner_command(inner_do_invert_menu, 0);
}
