#include "lb-test.h"
#include "widgets/lb-template.h"

static const char *translate(const char *text)
{
    static const char *const catalogue[][2] = {
        {"Open", "開啟"}, {"state\004Open", "未結案"}, {"Q&A <1>", "問 & 答 <1>"}};

    for (size_t i = 0; i < G_N_ELEMENTS(catalogue); i++) {
        if (g_str_equal(text, catalogue[i][0]))
            return catalogue[i][1];
    }
    return text;
}

static void test_translates(void)
{
    static const char *const cases[][2] = {
        {"<p translatable='yes' name='label'>Open</p>", "<p name=\"label\">開啟</p>"},
        {"<p context='state' translatable='true'>Open</p>", "<p>未結案</p>"},
        {"<p translatable='yes' context='door'>Open</p>", "<p>Open</p>"},
        {"<p translatable='yes'>Q&amp;A &#60;1&gt;</p>", "<p>問 &amp; 答 &lt;1&gt;</p>"},
        {"<p translatable='yes'>Q<![CDATA[&A <1>]]></p>", "<p>問 &amp; 答 &lt;1&gt;</p>"},
        {"<p translatable='no'>Open</p>", "<p>Open</p>"},
        {"<a><p context='state' translatable='yes'>Open</p><p translatable='yes'>Open</p>Open</a>",
         "<a><p>未結案</p><p>開啟</p>Open</a>"},
        {"<p name='a&quot;b'>&lt;</p>", "<p name=\"a&quot;b\">&lt;</p>"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_autofree char *xml = lb_template_translate(cases[i][0], translate, &error);

        g_assert_no_error(error);
        g_assert_cmpstr(xml, ==, cases[i][1]);
    }
}

static void test_refuses_what_is_cut_short(void)
{
    g_autoptr(GError) error = NULL;

    g_assert_null(
        lb_template_translate("<p context='a' translatable='yes'>Open", translate, &error));
    g_assert_error(error, G_MARKUP_ERROR, G_MARKUP_ERROR_PARSE);
}

int main(int argc, char **argv)
{
    lb_test_init(&argc, &argv);
    g_test_add_func("/template/translates", test_translates);
    g_test_add_func("/template/cut-short", test_refuses_what_is_cut_short);
    return g_test_run();
}
