// Dates and times of day, as spreadsheets and loggers write them.
#ifndef IO_DATE_H
#define IO_DATE_H

#include <stdbool.h>

// How to read 01/02/24. With dots the day is always first, and a year of four digits shows its own
// place. Of dates with a day, YEAR_FIRST reads only those like 24-03-30 and 24/03/30.
typedef enum { DAY_FIRST, MONTH_FIRST, YEAR_FIRST } DateOrder;

// In UTC if the text has a zone. The parts stay apart, so that differences are exact.
typedef struct {
    bool has_day, has_zone;
    long day;
    double seconds;
} Date;

// False unless all of the text is a date, a time, or both, that exists.
bool date_read(const char *text, DateOrder order, Date *date);

static inline double seconds_between(Date from, Date to) {
    return (double)(to.day - from.day) * 86400 + (to.seconds - from.seconds);
}

#endif
