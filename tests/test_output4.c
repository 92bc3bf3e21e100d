/* Binary OUTPUT4 files, written here in each of their encodings. */
#include <math.h>
#include <string.h>

#include "tests/support/matrices.h"

struct encoding {
    FILE *stream;
    size_t word;
    bool big_endian;
};

static void put(const struct encoding *encoding, size_t size, uint64_t bits)
{
    for (size_t i = 0; i < size; i++)
        fputc((int)(bits >> 8 * (encoding->big_endian ? size - 1 - i : i) & 0xff),
              encoding->stream);
}

static void put_record(const struct encoding *encoding, const int64_t *words, size_t count,
                       const double *value)
{
    const size_t length = count * encoding->word + (value ? sizeof *value : 0);
    put(encoding, 4, length);
    for (size_t i = 0; i < count; i++)
        put(encoding, encoding->word, (uint64_t)words[i]);
    uint64_t bits = 0;
    if (value)
        put(encoding, sizeof bits, *(uint64_t *)memcpy(&bits, value, sizeof bits));
    put(encoding, 4, length);
}

/* A 2 by 1 matrix with the value in its second row. The layout is dense, sparse or bigmat. */
static void write_binary(struct encoding encoding, size_t layout, double value)
{
    const int64_t words = (int64_t)(sizeof value / encoding.word);
    const int64_t columns[][5] = {
        {1, 2, words}, {1, 0, words + 1, 2 + 65536 * (words + 1)}, {1, 0, words + 2, words + 1, 2}};
    encoding.stream = fopen("f", "wb");
    put_record(&encoding, (int64_t[]){1, layout == 2 ? -2 : 2, 2, 2, 'K', 0}, 6, NULL);
    put_record(&encoding, columns[layout], 3 + layout, &value);
    put_record(&encoding, (int64_t[]){2, 1, 1}, 3, &(double){1});
    fclose(encoding.stream);
}

TEST(binary_output4_is_read_in_every_encoding)
{
    for (size_t i = 0; i < 12; i++) {
        const struct encoding encoding = {.word = i & 1 ? 8 : 4, .big_endian = i & 2};
        write_binary(encoding, i / 4, -0.1);
        assert_string_equal(content_of("f:K"), "0; -0.100000000000000006");
        shell("head -c -5 f >cut");
        assert_contains(content_of("cut"), "cut short");
        write_binary(encoding, i / 4, (double)NAN);
        assert_contains(content_of("f"), "NaN");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(binary_output4_is_read_in_every_encoding),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
