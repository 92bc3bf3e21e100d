/* NASTRAN decks: their cards, continuations and included files. */
#include <string.h>

#include "tests/support/matrices.h"

TEST(a_deck_includes_files_from_its_own_folder)
{
    shell("mkdir -p deck/parts; cp '%s' deck/parts/k.bdf", sample("chain.bdf"));
    write_file("deck/main.dat", "CEND\nBEGIN BULK\ninclude 'parts/k.bdf'\nENDDATA\n");
    assert_string_equal(content_of("deck/main.dat:KAAX"), CHAIN);
}

TEST(no_line_of_a_card_is_dropped)
{
    static const char *const files[][2] = {
        {DMIG_HEADER "DMIG,K,1,1,,1,1,4.\n# a\n  // b\n,2,1,3.\n", "4 3; 3 0"},
        {"DMIG,K,0,6\nDMIG,K,1,1,,1,1,4.\n", "4"},
        {DMIG_HEADER "DMIG,K,1,1,,1,1,4.\nMPC*,1,2,1,1.\n*,3,1,2.\nCONM2,1,2\n,1.,0.,1.\n", "4"},
        {DMIG_HEADER "DMIG,K,1,1,,1,1,4.\n2,1,3.\n", "f:3: '2,1,3.' is no card"},
        {DMIG_HEADER "DMIG,K,1,1,,1,1,4.\nGRID,1\n,2,1,3.\n", "f:4: this continuation holds"},
        {DMIG_HEADER "DMIG,K,1,1,,1,1,4.\nENDDATA\n,2,1,3.\n", "f:4: this continuation holds"},
        {DMIG_HEADER "DMIG,K,1,1,,1,1,4.\nGRID,1\n*       2       1       3.  , 7\n",
         "f:4: this continuation holds"},
        {DMIG_HEADER ",2,1,3.\n", "f:2: the header of K goes on with '2'"},
        {DMIG_HEADER "DMIG,K,1,1,,1,1,4.\n*       2       1       3,5\n",
         "f:3: '2       1       3' stands in"},
        {DMIG_HEADER "INCLUDE 'absent\n", "f:2: the name after INCLUDE has no closing quote"},
        {"BEGIN SUPER=1\n" DMIG_HEADER "BEGIN SUPER=2\n" DMIG_HEADER, "choose from K#1, K#2"}};
    for (size_t i = 0; i < COUNT_OF(files); i++)
        if (strchr(files[i][1], ':') || strchr(files[i][1], '#'))
            assert_contains(content_of_text(files[i][0]), files[i][1]);
        else
            assert_string_equal(content_of_text(files[i][0]), files[i][1]);
    assert_string_equal(content_of_text("3 storey frame\n" DMIG_HEADER "DMIG,K,1,1,,1,1,4.\n"),
                        "4");
    content_of_text(DMIG_HEADER "BEGIN BULK\nDMIG,M,0,6\n");
    assert_contains(matrix_notes(), "f:1: DMIG cards before BEGIN BULK are ignored");
}

TEST(text_past_column_80_is_no_data)
{
    const char *entry = "*                      2               1           3.0D0";
    assert_string_equal(content_of_text(pool_format(
                            &test_pool, DMIG_HEADER "DMIG,K,1,1,,1,1,4.\n%-80snote, 7\n", entry)),
                        "4 3; 3 0");
}

TEST(a_nested_include_may_start_from_the_main_deck)
{
    shell("mkdir -p nest/sub/sub");
    write_file("nest/main.bdf", "BEGIN BULK\nINCLUDE 'sub/\n     outer.inc' $ wrapped\n");
    write_file("nest/sub/outer.inc", "INCLUDE 'sub/k.pch'\n");
    write_file("nest/sub/k.pch", DMIG_HEADER "DMIG,K,1,1,,1,1,4.\n");
    assert_string_equal(content_of("nest/main.bdf"), "4");
    assert_string_equal(matrix_notes(), "");
    write_file("nest/sub/sub/k.pch", DMIG_HEADER "DMIG,K,1,1,,1,1,5.\n");
    assert_string_equal(content_of("nest/main.bdf"), "5");
    assert_contains(matrix_notes(), "took nest/sub/sub/k.pch, and not nest/sub/k.pch");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_deck_includes_files_from_its_own_folder),
        cmocka_unit_test(no_line_of_a_card_is_dropped),
        cmocka_unit_test(text_past_column_80_is_no_data),
        cmocka_unit_test(a_nested_include_may_start_from_the_main_deck),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
