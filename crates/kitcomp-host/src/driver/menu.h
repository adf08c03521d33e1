enum { prefix_menu_next, prefix_menu_previous, prefix_menu_invert, prefix_menu_cancel, prefix_menu_call };

#if prefix_draws
/* From a drawn menu's edge to its items, frame included. */
enum { prefix_margin = 2 };

/* Sends a command for `count` items from `first` on, and so many pixels on each side. */
static void prefix_menu_area(prefix_at command, prefix_u8 first, prefix_u8 count, prefix_size margin) {
    prefix_size length = prefix_state.menu.length + 2 * margin, depth = count * prefix_state.menu.depth + 2 * margin;
    prefix_pen pen;
    pen.x = prefix_state.menu.x;
    pen.y = prefix_state.menu.y;
    pen.turned = prefix_state.menu.turned;
    if (command == prefix_do_copy)
        prefix_mark(&pen, command, length, depth);
    else
        prefix_area(&pen, command, prefix_margin - margin, prefix_margin - margin + first * prefix_state.menu.depth,
                    length, depth);
}

static void prefix_draw_menu(prefix_pen *pen, prefix_at text) {
    prefix_u8 items = prefix_state.reg[prefix_reg_items];
    prefix_at at = text;
    prefix_state.menu.x = (prefix_u8)pen->x;
    prefix_state.menu.y = (prefix_u8)pen->y;
    prefix_state.menu.turned = pen->turned;
    prefix_state.menu.depth = prefix_line_height(pen) + 1;
    prefix_state.menu.length = 0;
    do {
        prefix_size length = prefix_line_width(pen, at) + 2;
        if (length > prefix_state.menu.length) prefix_state.menu.length = length;
        while (prefix_is_in_line(at)) at++;
    } while (prefix_data(at++) != 0);
    prefix_menu_area(prefix_do_copy, 0, items, prefix_margin);
    prefix_menu_area(prefix_do_fill, 0, items, prefix_margin);
    prefix_menu_area(prefix_do_clear, 0, items, prefix_margin - 1);
    pen->x += pen->turned ? -(prefix_margin + 1) : prefix_margin + 1;
    pen->y += prefix_margin + 1;
    prefix_lines(pen, text, prefix_shape_start, prefix_state.menu.depth);
    prefix_menu_area(prefix_do_invert, prefix_state.reg[prefix_reg_chosen], 1, 0);
}
#endif

/* Gives the chosen item from 1, or 0 if no menu was open. */
static prefix_u8 prefix_close_menu(void) {
    prefix_at command = prefix_do_cancel_menu;
    int was_open = prefix_state.reg[prefix_reg_items] != 0;
#if prefix_draws
    if (prefix_state.menu.depth != 0) command = prefix_do_paste;
    prefix_state.menu.depth = 0;
#endif
    prefix_say(command);
    prefix_state.reg[prefix_reg_items] = 0;
    return (prefix_u8)(was_open ? prefix_state.reg[prefix_reg_chosen] + 1 : 0);
}

static void prefix_menu(prefix_u8 what, prefix_u8 first_macro) {
    prefix_u8 *reg = prefix_state.reg, item = reg[prefix_reg_chosen];
    if (what >= prefix_menu_cancel) {
        item = prefix_close_menu();
        if (what == prefix_menu_call && item != 0) prefix_call(prefix_kind_normal, (prefix_u8)(first_macro + item - 1));
        return;
    }
    if (what == prefix_menu_next && item + 1 < reg[prefix_reg_items]) reg[prefix_reg_chosen]++;
    if (what == prefix_menu_previous && item != 0) reg[prefix_reg_chosen]--;
#if prefix_draws
    if (prefix_state.menu.depth != 0) {
        if (what == prefix_menu_invert) prefix_menu_area(prefix_do_invert, 0, reg[prefix_reg_items], prefix_margin);
        if (item == reg[prefix_reg_chosen]) return;
        prefix_menu_area(prefix_do_invert, item, 1, 0);
        prefix_menu_area(prefix_do_invert, reg[prefix_reg_chosen], 1, 0);
        return;
    }
#endif
    if (what == prefix_menu_next) prefix_say(prefix_do_next_item);
    if (what == prefix_menu_previous) prefix_say(prefix_do_previous_item);
    if (what == prefix_menu_invert) prefix_say(prefix_do_invert_menu);
}
