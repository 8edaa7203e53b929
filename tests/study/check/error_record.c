#include "study/check/error_record.h"

#include "support/support.h"

SUITE(error_record);

enum { STRETCHES = 200 };

Test(error_record, an_empty_one_has_no_error) {
    ErrorRecord record = {0};
    record_add(&record, 0, 1, 1);
    cr_expect_eq(record_largest_but(&record, 0), 0);
    cr_expect(isinf(record_first_reached(&record, 1e-300)));
}

// Each stretch lasts one unit of time. They span fewer octaves than are recorded.
Test(error_record, it_agrees_with_the_whole_history_to_an_octave) {
    for (int trial = 0; trial < 100; trial++) {
        ErrorRecord record = {0};
        double errors[STRETCHES];
        for (int i = 0; i < STRETCHES; i++) {
            errors[i] = exp2(random_between(-10, 0) + 20. * i / STRETCHES);
            record_add(&record, errors[i], i, 1);
        }
        const double forgiven = (double)random_below(STRETCHES),
                     level = exp2(random_between(-10, 22)),
                     largest = record_largest_but(&record, forgiven);
        double above = 0, near = 0, first = INFINITY;
        for (int i = 0; i < STRETCHES; i++) {
            above += errors[i] > largest;
            near += errors[i] > largest / 2;
            first = ilogb(errors[i]) >= ilogb(level) ? smaller(i, first) : first;
        }
        cr_expect(above <= forgiven && near > forgiven);
        cr_expect_eq(record_first_reached(&record, level), first);
    }
}

Test(error_record, a_brief_huge_error_does_not_hide_the_lasting_one) {
    ErrorRecord record = {0};
    record_add(&record, 1e-20, 0, 99);
    record_add(&record, INFINITY, 99, 1);
    cr_expect_eq(record_largest_but(&record, 2), 1e-20);
    cr_expect(isinf(record_largest_but(&record, 0.5)));
    cr_expect_eq(record_first_reached(&record, 1), 99);
}
