/* The readers: every format gives the same exact matrix, and what is unsafe is refused. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "tests/support/matrices.h"

#define REAL_GENERAL "%%MatrixMarket matrix coordinate real general\n"
#define REAL_SYMMETRIC "%%MatrixMarket matrix coordinate real symmetric\n"
#define BOEING(type, sizes) "title\n 3 1 1 1\n" type " " sizes "\n(3I2) (3I2) (3E8.1)\n"
#define OUTPUT4(form) "       2       2       " form "       2K       1P,5E8.1\n"
#define OUTPUT4_END "       3       1       1\n 1.0E+00\n"

enum {
    TRIALS = 300
};

static const char *const samples[][2] = {{"chain.mtx", ""},
                                         {"chain.rsa", ""},
                                         {"chain.op4", ":KDENSE"},
                                         {"chain.op4", ":ksparsex"},
                                         {"chain.op4", ":KBIG"},
                                         {"chain.bdf", ":KAAX"},
                                         {"chain.sti", ""},
                                         {"chain_abaqus.mtx", ""},
                                         {"chain_substructure.mtx", ":STIFFNESS"},
                                         {"chain.csv", ""},
                                         {"chain_commas.csv", ""},
                                         {"chain_table.txt", ""},
                                         {"chain_triplets.txt", ""},
                                         {"chain_octave.txt", ":S"},
                                         {"chain_octave.txt", ":model.K"}};

TEST(every_format_reads_the_same_however_it_was_saved)
{
    static const char *const filters[] = {"cat",
                                          "gzip",
                                          "sed 's/$/\\r/'",
                                          "tr '\\n' '\\r'",
                                          "sed '1s/^/\\xef\\xbb\\xbf/'",
                                          "iconv -t UTF-16",
                                          "iconv -t UTF-16BE",
                                          "iconv -t UTF-32 | gzip",
                                          "sed 's/^/\\n/; s/$/   /'",
                                          "tr A-Z a-z",
                                          "tr a-z A-Z",
                                          "head -c -1",
                                          "sed 's/ /\\xc2\\xa0/g'"};
    for (size_t i = 0; i < COUNT_OF(samples); i++)
        for (size_t j = 0; j < COUNT_OF(filters); j++) {
            assert_int_equal(
                shell("cat '%s' | %s >saved", sample(samples[i][0]), filters[j]).status, 0);
            assert_string_equal(content_of(pool_format(&test_pool, "saved%s", samples[i][1])),
                                CHAIN);
        }
}

TEST(numbers_stay_exact_in_every_spelling)
{
    static const char *const numbers[][2] = {{"1.5-3", "15e-4"},
                                             {"2.5+10", "25e9"},
                                             {"-7.-1", "-7e-1"},
                                             {"1.D+3", "1e3"},
                                             {"+.7E1", "7e0"},
                                             {"1.000000000D 00", "1e0"},
                                             {"1.000000000-120", "1e-120"},
                                             {"009007199254740993", "9007199254740993e0"},
                                             {"-0.0e5", NULL}};
    struct value_store store = {.pool = &test_pool};
    struct decimal decimal;
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        assert_null(value_parse(&store, span_of(numbers[i][0]), (struct scaling){0}, &decimal));
        assert_true(text_equal(decimal.value, numbers[i][1]));
    }
    static const char *const wrong[] = {"",     ".",    "1.5x",   "1e",     "1.5-", "1..5",
                                        "1 5",  "--1",  "0x10",   "1e1.5",  "1,5",  "NaN",
                                        "-inf", "****", "1e1001", "1e-1001"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        assert_non_null(value_parse(&store, span_of(wrong[i]), (struct scaling){0}, &decimal));
}

TEST(symmetries_and_layouts_are_spelled_out)
{
    static const char *const files[][2] = {
        {" %% MatrixMarket  MATRIX array real skew-symmetric\n3 3\n1\n2\n3\n",
         "0 -1 -2; 1 0 -3; 2 3 0"},
        {"%%MatrixMarket matrix array complex hermitian\n2 2\n1 0\n2 3\n4 0\n", "1 2-3i; 2+3i 4"},
        {"%%MatrixMarket matrix array integer general\n2 2\n1\n2\n3\n4\n", "1 3; 2 4"},
        {"%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n", "0 1; 1 0"},
        {REAL_SYMMETRIC "2 2 1\n1 2 7\n", "0 7; 7 0"},
        {REAL_SYMMETRIC "2 2 2\n1 2 7\n2 1 7.0\n", "0 7; 7 0"},
        {"\n 3 1 1 1\nRUA 1 2 2\n(1X,3I1) (2(I1)) (2P,2F4.1)\n 123\n11\n 1251.E0\n", "0.125 1"},
        {BOEING("CHA", "2 2 1") " 1 2 2\n 2\n 1.0E+00 2.0E+00\n", "0 1-2i; 1+2i 0"},
        {BOEING("RUA", "2 2 1") " 1 2 2\n 2     9\n 1.0E+00        57D 01\n", "0 0; 1 0"},
        {"t\n 3 1 1 1\nRUA 1 2 2\n(3I2) (2I2) (2(1X,F4.1))\n 1 2 3\n 1 1\n -1.5-12.5\n",
         "-1.5 -12.5"},
        {"t\n 3 1 1 1\nRUA 1 2 2\n(3I2) (2I2) (2(F4.1,1X))\n 1 2 3\n 1 1\n-1.5 12.5 \n",
         "-1.5 12.5"},
        {"DMIG,K,0,1,3,,1\nDMIG,K,1,1,,1,1,2.,60.\n", "1+1.73205080756887729i"},
        {"DMIG\tK\t0\t9\t1\nDMIG\tK\t9\t\t\t1\t1\t2.\nDMIG\tK\t5\t\t\t1\t1\t3.\n", "3 2"},
        {"# load\n1\n\n-2.5D0\n", "1; -2.5"}};
    for (size_t i = 0; i < COUNT_OF(files); i++)
        assert_string_equal(content_of_text(files[i][0]), files[i][1]);
}

TEST(what_is_unsafe_is_refused_with_its_line_and_cause)
{
    static const char *const files[][2] = {
        {"", "f:1: the file is empty"},
        {"<matrix/>\n", "f:1: the format is not recognised"},
        {"%%MatrixMarket matrix coordinate real lower\n", "f:1: the banner has 'lower'"},
        {REAL_GENERAL "2 2 2\n1 1 1\n", "f:3: too few entries"},
        {REAL_GENERAL "2 2 1\n1 1 1\n2 2 1\n", "f:4: too many entries"},
        {REAL_GENERAL "2 2 1\n3 1 1\n", "f:3: the row index 3 is out of range"},
        {REAL_GENERAL "2 2 1\n1 0 1\n", "f:3: the column index 0 is out of range"},
        {REAL_GENERAL "2 2 1\n1 1 nan\n", "f:3: the value 'nan' is not finite"},
        {REAL_GENERAL "2 2 1\n1 1 1.5x\n", "f:3: the value '1.5x' is not a number"},
        {REAL_GENERAL "2 2 1\n1 1 1 2\n", "f:3: an entry has 3 fields"},
        {REAL_GENERAL "2 2 2\n1 1 1\n1 1 1\n", "f:4: in f, entry (1, 1) is given twice"},
        {REAL_GENERAL "2000000000 2000000000 999999999999\n1 1 1\n", "f:3: too few entries"},
        {REAL_SYMMETRIC "2 3 0\n", "f:2: a matrix of 2 by 3"},
        {REAL_SYMMETRIC "2 2 2\n1 2 1\n2 1 2\n", "f:3: f is labelled symmetric, but"},
        {REAL_SYMMETRIC "3 3 2\n1 2 1\n3 1 2\n", "f:3: f is labelled symmetric, but"},
        {"%%MatrixMarket matrix array complex hermitian\n1 1\n1 1\n", "(1, 1) is not real"},
        {"%%MatrixMarket matrix coordinate real skew-symmetric\n1 1 1\n1 1 1\n", "is not zero"},
        {"%%MatrixMarket matrix array integer general\n1 1\n1.5\n", "f:3: the banner says integer"},
        {BOEING("RUE", "2 2 1"), "f:3: type RUE is elemental"},
        {BOEING("RUA", "2 2 1") " 1 2 1\n", "f:5: the column pointer 1 is out of range"},
        {BOEING("RUA", "2 2 1") " 1 2 2\n 3\n", "f:6: the row index 3"},
        {BOEING("RUA", "2 2 1") " 1 2 2\n 1\n", "f:6: too few values"},
        {BOEING("RUA", "2 2 1") " 1 2 2\n 1\n 1.0E+00 2.0E+00\n", "f:7: too many values"},
        {BOEING("RUA", "2 2 1") " 1 2 2\n 1\n 1.0E+0", "f:7: the file ends in the middle"},
        {BOEING("RUA", "2 2 1") " 1 2 2\n 1\n********\n", "overflowed its field"},
        {OUTPUT4("1") "       1       1       1\n 1.000E+01\n" OUTPUT4_END, "f:3: too many values"},
        {OUTPUT4("1") "       1       2       2\n", "f:2: in K, 2 entries from row 2"},
        {OUTPUT4("1") "       1       0       2\n  196609\n", "f:3: in K, the runs of column 1"},
        {OUTPUT4("1") "       1       1       1\n 1.0E+00\n", "f:3: too few entries"},
        {OUTPUT4("6") "       1       2       1\n 1.0E+00\n" OUTPUT4_END,
         "f:3: K is labelled symmetric"},
        {OUTPUT4("8") OUTPUT4_END, "f:1: K has form 8"},
        {OUTPUT4("1") OUTPUT4_END OUTPUT4("1") OUTPUT4_END, "choose from K#1, K#2"},
        {"             2            2           -1            2     K\n", "COSMIC"},
        {"DMIG,K,1,1,,1,1,1.\n", "f:1: K has no header"},
        {DMIG_HEADER "DMIG,K,1,7,,1,1,1.\n", "f:2: the component 7"},
        {DMIG_HEADER "DMIG,K,1,1,,1,1,1.,2.\n", "f:2: K is real"},
        {DMIG_HEADER "DMIG,K,1,1,,1,1,1.,,2,1,3.\n", "f:2: the data go on"},
        {DMIG_HEADER "DMIG,K,1,1,,1,1,1.,,+A\nGRID,1\n+A,2,1,3.\n", "f:3: the continuation 'A'"},
        {DMIG_HEADER "DMIG,K,1,1,,2,1,1.\nDMIG,K,2,1,,1,1,2.\n", "(grid 1 component 1, grid 2"},
        {DMIG_HEADER "DMIG    K       1       1               1       1       1.23456700\n",
         "f:2: the value '1.23456700' is wider"},
        {DMIG_HEADER "DMIG K 1 1 1 1 1.\n", "f:2: the fields of DMIG must keep"},
        {DMIG_HEADER "INCLUDE 'absent'\n", "f:2: there is no file 'absent'"},
        {DMIG_HEADER "INCLUDE 'f'\n", "second header"},
        {"INCLUDE 'f'\n", "is there a loop?"},
        {"BEGIN BULK\nENDDATA\n" DMIG_HEADER, "f:3: DMIG cards after ENDDATA"},
        {"1 1 4.\n2 1 1.\n2 2 4.\n3 3 4.\n", "f holds only the lower triangle"},
        {"1 1 4.\n1 2 1.\n", "f holds only the upper triangle"},
        {"1\n2 3\n", "f:2: the first row has 1 field, but '2 3' has 2"}};
    for (size_t i = 0; i < COUNT_OF(files); i++)
        assert_contains(content_of_text(files[i][0]), files[i][1]);
    shell("gzip <'%s' | head -c 60 >cut", sample("chain.mtx"));
    assert_contains(content_of("cut"), "cut: the gzip data are cut short");
    write_file("job.sti", "1 1 4.\n2 1 1.\n");
    assert_contains(content_of("job.sti"), "job.sti:2: entry (2, 1) is below the diagonal");
    write_file("job.sti", "1 1 4.\n1 2 1.\n");
    assert_contains(content_of("job.sti"), "(2, 2) is missing");
    shell("cp '%s' job.sti; echo 1.1 >job.dof", sample("chain.sti"));
    assert_contains(content_of("job.sti"), "job.dof:1: it names 1 unknowns, but job.sti has 3");
}

/* One to three changes: a line put in, or text past column 80 of a line that is there. */
static const char *spoilt(const char *text, uint64_t *seed)
{
    static const char *const strays[] = {
        "$ note",  "# note",  "// note",     "% note", "** note", "! note", "note",
        "a, b",    "-- note", "   a note,",  "* note", "+ note",  "GRID,1", "PARAM   POST    -1",
        "ENDNOTE", "; 2",     "          x", "1,1,x",  "7 up",    "*NOTE",  "(note)",
        "\f"};
    static const char *const tails[] = {"note",   "note,",  ",x",   "A0000017",
                                        "$ note", "# note", "x 1.5"};
    struct text_list lines = {0};
    char *rest = pool_text(&test_pool, text);
    do
        text_list_add(&test_pool, &lines, strsep(&rest, "\n"));
    while (rest);
    for (size_t left = 1 + random_below(seed, 3); left > 0; left--) {
        const char **line = &lines.items[random_below(seed, lines.count)];
        *line = random_below(seed, 3)
                    ? pool_format(&test_pool, "%s\n%s",
                                  strays[random_below(seed, COUNT_OF(strays))], *line)
                    : pool_format(&test_pool, "%-80s%s", *line,
                                  tails[random_below(seed, COUNT_OF(tails))]);
    }
    return pool_text(&test_pool, text_list_join(&test_pool, &lines, "\n"));
}

TEST(stray_text_leaves_the_same_matrix_or_is_refused)
{
    static const char *const vectors[][2] = {
        {"chain_load.txt", ""}, {"chain_load.inp", ""}, {"chain_results.dat", ""}};
    uint64_t seed = 11;
    for (size_t i = 0; i < COUNT_OF(samples) + COUNT_OF(vectors); i++) {
        const char *const *file =
            i < COUNT_OF(samples) ? samples[i] : vectors[i - COUNT_OF(samples)];
        const char *text = read_file(sample(file[0]));
        const char *address = pool_format(&test_pool, "f%s", file[1]);
        write_file("f", text);
        const char *right = content_of(address);
        size_t refused = 0;
        for (size_t trial = 0; trial < TRIALS; trial++) {
            write_file("f", spoilt(text, &seed));
            const char *content = content_of(address);
            refused += *content == 'f';
            if (*content != 'f' && strcmp(content, right) != 0)
                fail_msg("%s was read as %s from\n%s", file[0], content, read_file("f"));
        }
        assert_between(refused, 1, TRIALS - 1);
    }
}

static void check_listed(const struct matrix *matrix, char *rest)
{
    manifest_field(&rest);
    assert_string_equal(matrix->name, manifest_field(&rest));
    assert_null(matrix->objection);
    assert_int_equal(matrix->rows, strtoul(manifest_field(&rest), NULL, 10));
    assert_int_equal(matrix->columns, strtoul(manifest_field(&rest), NULL, 10));
    const long double norm = strtold(manifest_field(&rest), NULL);
    assert_at_most(fabsl(matrix_norm(matrix) - norm), 1e-13L * norm);
}

TEST(real_files_have_their_listed_norms)
{
    static const char *const refused[][2] = {{"harwell_boeing/lap_25.pse", "elemental"},
                                             {"harwell_boeing/young3c.csa", "labelled symmetric"},
                                             {"op4/long_name.op4", "wider ones than declared"}};
    const char *folder = shared_path("matrices");
    struct text_list lines = {0};
    text_list_split(&test_pool, &lines, read_file(shared_path("matrices/MANIFEST.csv")), '\n');
    struct matrix_file file = {0};
    size_t next = 0;
    size_t checked = 0;
    for (size_t i = 1; i < lines.count; i++) {
        char *rest = pool_text(&test_pool, lines.items[i]);
        const char *name = manifest_field(&rest);
        const char *path = pool_join(&test_pool, folder, "/", name);
        bool passed_over = !rest || strstr(rest, "companion");
        for (size_t j = 0; j < COUNT_OF(refused); j++)
            if (text_equal(name, refused[j][0])) {
                assert_contains(content_of(path), refused[j][1]);
                passed_over = true;
            }
        if (passed_over)
            continue;
        if (next == file.count) {
            struct failure failure = {0};
            matrix_file_close(&file);
            file = (struct matrix_file){.pool = &test_pool};
            next = 0;
            if (!matrix_file_read(&file, path, &failure))
                fail_msg("%s", failure.message);
        }
        assert_string_equal(file.paths.items[0], path);
        check_listed(file.matrices[next++], rest);
        checked++;
    }
    matrix_file_close(&file);
    assert_between(checked, 300, lines.count);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_format_reads_the_same_however_it_was_saved),
        cmocka_unit_test(numbers_stay_exact_in_every_spelling),
        cmocka_unit_test(symmetries_and_layouts_are_spelled_out),
        cmocka_unit_test(what_is_unsafe_is_refused_with_its_line_and_cause),
        cmocka_unit_test(stray_text_leaves_the_same_matrix_or_is_refused),
        cmocka_unit_test(real_files_have_their_listed_norms),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
