#include "lb-test.h"

#include "base/lb-text.h"

static char *decode(const char *bytes, size_t length, const char *encoding, GError **error)
{
    g_autoptr(GString) file = g_string_new_len(bytes, (gssize)length);

    return lb_text_decode(file, encoding, "list.csv", error);
}

/* In CP950 the second bytes of 許 and 會 are a backslash and a bar. In UTF-16 一 has a zero. */
static void test_encodings_are_told_apart(void)
{
    static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "CP950"};

    for (size_t i = 0; i < 2 * G_N_ELEMENTS(encodings) - 1; i++) {
        const char *text = i % 2 == 0 ? "一許會,a\r\nb\rc\n" : "\uFEFF一許會,a\r\nb\rc\n";
        size_t length = 0;
        g_autofree char *bytes =
            g_convert(text, -1, encodings[i / 2], "UTF-8", NULL, &length, NULL);
        g_autofree char *read = decode(bytes, length, NULL, NULL);

        g_assert_cmpstr(read, ==, "一許會,a\nb\nc\n");
    }
}

static void test_other_encodings_need_naming(void)
{
    static const char western[] = "a\nb\ncaf\xE9\n";
    g_autoptr(GError) unnamed = NULL;
    g_autoptr(GError) unknown = NULL;
    g_autofree char *read = decode(western, strlen(western), "CP1252", NULL);

    g_assert_cmpstr(read, ==, "a\nb\ncafé\n");
    g_assert_null(decode(western, strlen(western), NULL, &unnamed));
    lb_assert_error_says(unnamed, "list.csv:3: ");
    g_assert_null(decode(western, strlen(western), "Klingon", &unknown));
    lb_assert_error_says(unknown, "“Klingon” is not an encoding");
}

static void test_file_cut_inside_a_character_is_refused(void)
{
    g_assert_null(decode("ab\xB3", 3, NULL, NULL));
}

static void test_limits_count_characters(void)
{
    g_autoptr(GString) name = g_string_new(NULL);
    g_autoptr(GError) error = NULL;

    for (size_t i = 0; i < LB_TEXT_NAME_LIMIT; i++)
        g_string_append(name, "晶");
    g_assert_true(lb_text_check(name->str, "It", true, LB_TEXT_NAME, NULL));
    g_string_append_c(name, 'a');
    g_assert_false(lb_text_check(name->str, "It", true, LB_TEXT_NAME, &error));
    lb_assert_error_says(error, "longer than 200 characters");
}

static void test_only_notes_hold_line_breaks(void)
{
    g_assert_true(lb_text_check("a\nb", "It", true, LB_TEXT_NOTE, NULL));
    g_assert_false(lb_text_check("a\nb", "It", true, LB_TEXT_NAME, NULL));
    g_assert_false(lb_text_check("a\033b", "It", true, LB_TEXT_NOTE, NULL));
    g_assert_false(lb_text_check("a\xFF", "It", true, LB_TEXT_NOTE, NULL));
    g_assert_false(lb_text_check("　", "It", true, LB_TEXT_NAME, NULL));
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_func("/text/encodings-are-told-apart", test_encodings_are_told_apart);
    g_test_add_func("/text/other-encodings-need-naming", test_other_encodings_need_naming);
    g_test_add_func("/text/file-cut-inside-a-character-is-refused",
                    test_file_cut_inside_a_character_is_refused);
    g_test_add_func("/text/limits-count-characters", test_limits_count_characters);
    g_test_add_func("/text/only-notes-hold-line-breaks", test_only_notes_hold_line_breaks);
    return g_test_run();
}
