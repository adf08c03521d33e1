use kitcomp_device::Family;
use kitcomp_syntax::{Head, Line, MAX_BRACKET_DEPTH, MAX_OPERATORS, Problem, Span, format, line_spans};
use proptest::prelude::*;

fn parse(text: &str) -> Line {
    Line::parse(text, Span::new(0, text.len()), Family::Kit)
}

#[test]
fn an_error_points_at_its_cause() {
    for (text, problem, culprit) in [
        ("#ZL 0, 0, \"abc ; x", Problem::OpenString, "\"abc ; x"),
        ("#P 1 2", Problem::MissingComma, "2"),
        ("#P 1, ; y", Problem::MissingValue, ","),
        ("#P 1 + * 2, 3", Problem::MissingValue, "*"),
        ("#P (1 + (2), 3", Problem::Unexpected, ","),
        ("x = (1 + (2)", Problem::OpenBracket, "("),
        ("#P 1.5, 2", Problem::BadNumber, "1.5"),
        ("x = 2147483648", Problem::HugeNumber, "2147483648"),
        ("#S {414}", Problem::BadHex, "{414}"),
        ("#DL #DI", Problem::SecondCommand, "#DI"),
        ("#P 1, @", Problem::StrayCharacter, "@"),
        ("INCLUDE <a", Problem::OpenFileName, "<a"),
        ("hello world", Problem::UnknownStatement, "hello"),
    ] {
        let error = parse(text).error.expect(text);
        assert_eq!((error.problem, error.span.of(text)), (problem, culprit), "{text}");
    }
}

#[test]
fn a_keyword_is_an_ordinary_name_before_an_equals_sign() {
    assert!(["Font = 1", "Macro += 1", "KIT240 = 1", "--verify"].iter().all(|text| parse(text).head == Head::Constant));
}

/// Test threads have small stacks and unoptimised frames, so this is the worst case.
#[test]
fn the_largest_expression_fits_the_stack() {
    let nested =
        |depth| format!("x = {}{}1{}", "MIN(".repeat(depth), "- ".repeat(MAX_OPERATORS - 1), ")".repeat(depth));
    assert_eq!(parse(&nested(MAX_BRACKET_DEPTH)).error, None);
    assert_eq!(parse(&nested(MAX_BRACKET_DEPTH + 1)).error.unwrap().problem, Problem::TooDeep);
    assert_eq!(
        parse(&format!("x = 1{}", "+1".repeat(MAX_OPERATORS))).error.unwrap().problem,
        Problem::TooManyOperators
    );
}

#[test]
fn the_layout() {
    let messy = "\r\n kit240\r\nx=- -1*(2+y++)\r\n\r\n\r\nmakro 0;start\r\n; title\r\n#zl0,x,'a'\"b\" ;why  \r\n\t#dl;clear\r\n\t; end\r\n; next\r\nBild 1<a b.bmp>";
    let tidy = "kit240\r\nx = - -1 * (2 + y++)\r\n\r\nmakro: 0  ;start\r\n  ; title\r\n  #ZL 0, x, 'a' \"b\"  ;why\r\n  #DL                ;clear\r\n  ; end\r\n; next\r\nBild: 1 <a b.bmp>\r\n";
    assert_eq!(format(messy, Some(Family::Kit)).unwrap(), tidy);
}

#[test]
fn a_colon_moves_before_a_macro_s_number_and_a_code_page_keeps_its_dash() {
    let tidy = format("TouchMacro 1:\nCodeTable Windows - 1252", None).unwrap();
    assert_eq!(tidy, "TouchMacro: 1\nCodeTable: Windows-1252\n");
}

#[test]
fn a_range_of_codes_is_not_laid_out_as_a_difference() {
    let tidy = format("WinFont 3 'A',-32,1,48 - 57+A- -1+(9-1),X-2\nFont 6<a.ttf>,14", None).unwrap();
    assert_eq!(tidy, "WinFont: 3 'A', -32, 1, 48-57 + A - -1 + (9 - 1), X - 2\nFont: 6 <a.ttf>, 14\n");
}

#[test]
fn letters_are_parted_from_a_value_only_where_the_model_says_so() {
    assert_eq!(format("#BA1,5", Some(Family::Edip)).unwrap(), "  #BA 1, 5\n");
    assert_eq!(format("#BA1,5", Some(Family::Kit)).unwrap(), "  #BA1, 5\n");
    assert_eq!(format("#BA1,5", None).unwrap(), "  #BA1, 5\n");
}

proptest! {
    #![proptest_config(kitcomp_testing::seeded(2000))]

    #[test]
    fn any_text_parses_and_its_layout_is_stable(text in r#"((#ZL|#B|Macro|Font|WinFont 1,1,1,1,1|CodeTable CP|VERIFY|KIT240|x|!s!|'a')(=|:| )?(1|x|"ü"|„a“|<f>|\{41\}|[-+=(),!;]| |\u{a0}|\PC){0,5}(\n|\r|\r\n){1,2}){1,2}"#) {
        for span in line_spans(&text) {
            let line = Line::parse(&text, span, Family::Kit);
            prop_assert!(line.error.is_none_or(|error| text.get(error.span.range()).is_some()));
        }
        for family in [None, Some(Family::Edip)] {
            if let Ok(tidy) = format(&text, family) {
                prop_assert_eq!(format(&tidy, family), Ok(tidy));
            }
        }
    }
}
