#include "io/date.h"

#include "base/unicode.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum {
    LONGEST_DATE = 64,
    MOST_DIGITS = 15,            // that a double is sure to hold exactly
    TWO_DIGIT_YEARS_FROM = 1969, // as in strptime
};

typedef struct {
    long value;
    size_t digits; // 0 for a month's name
} Field;

static bool read_number(const char **text, Field *field) {
    *field = (Field){0};
    for (; isdigit((unsigned char)**text) && field->digits < MOST_DIGITS; ++*text, field->digits++)
        field->value = 10 * field->value + (**text - '0');
    return field->digits > 0;
}

static bool take(const char **text, const char *word) {
    const bool is_next = strncasecmp(*text, word, strlen(word)) == 0;
    *text += is_next ? strlen(word) : 0;
    return is_next;
}

static bool read_field(const char **text, Field *field) {
    static const char *const months[] = {"january",   "february", "march",    "april",
                                         "may",       "june",     "july",     "august",
                                         "september", "october",  "november", "december"};
    if (read_number(text, field))
        return field->digits <= 4;
    size_t length = 0;
    while (isalpha((unsigned char)(*text)[length]))
        length++;
    for (long month = 0; length >= 3 && month < 12; month++) {
        if (strncasecmp(*text, months[month], length) == 0) {
            field->value = month + 1;
            *text += length;
            return true;
        }
    }
    return false;
}

static long days_before_year(long year) {
    return 365 * (year - 1) + (year - 1) / 4 - (year - 1) / 100 + (year - 1) / 400;
}

static bool count_days(Field year, Field month, Field day, long *days) {
    static const long before[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
    if (year.digits == 2)
        year.value = TWO_DIGIT_YEARS_FROM + (year.value + 2000 - TWO_DIGIT_YEARS_FROM) % 100;
    if ((year.digits != 2 && year.digits != 4) || month.digits > 2 || month.value < 1 ||
        month.value > 12 || day.digits < 1 || day.digits > 2)
        return false;
    const long leap = days_before_year(year.value + 1) - days_before_year(year.value) - 365,
               start = before[month.value - 1] + (month.value > 2 ? leap : 0),
               end = before[month.value] + (month.value > 1 ? leap : 0);
    *days = days_before_year(year.value) + start + day.value;
    return day.value >= 1 && day.value <= end - start;
}

static bool read_day(const char **text, DateOrder order, long *days) {
    Field field[3];
    const char *mark = "";
    for (int i = 0; i < 3; i++) {
        if (!read_field(text, &field[i]))
            return false;
        if (i == 1 && !**text && *mark == '-' && field[0].digits == 4 && field[1].digits == 2)
            return count_days(field[0], field[1], (Field){1, 1}, days); // a month: 2024-03
        if (i == 2)
            break;
        mark = *text;
        *text += strspn(*text, "-/., ");
    }
    const bool is_named = !field[0].digits || !field[1].digits;
    if (order == YEAR_FIRST)
        return field[0].digits == 2 && !is_named && strchr("-/", *mark) &&
               count_days(field[0], field[1], field[2], days);
    if (field[0].digits == 4)
        return count_days(field[0], field[1], field[2], days);
    if (!is_named && !strchr("-/.", *mark))
        return false;
    const bool day_first = is_named ? field[0].digits > 0 : *mark == '.' || order == DAY_FIRST;
    return count_days(field[2], field[day_first], field[!day_first], days);
}

static bool read_sixtieths(const char **text, Field *field) {
    return read_number(text, field) && field->digits == 2 && field->value <= 60;
}

static bool read_zone(const char **text, Date *date) {
    date->has_zone = take(text, "Z") || take(text, "UTC") || take(text, "GMT");
    const double sign = take(text, "+") ? 1 : take(text, "-") ? -1 : 0;
    Field hours, minutes = {0};
    if (sign == 0)
        return true;
    if (!read_number(text, &hours) || (take(text, ":") && !read_sixtieths(text, &minutes)))
        return false;
    if (hours.digits == 4) {
        minutes.value = hours.value % 100;
        hours.value /= 100;
    }
    date->has_zone = true;
    date->seconds -= sign * (double)(3600 * hours.value + 60 * minutes.value);
    return hours.value < 24;
}

// With no day before it, a time may be one that has elapsed, and pass 24 hours.
static bool read_time(const char **text, Date *date) {
    Field hours, minutes, seconds = {0}, fraction = {0};
    if (!read_number(text, &hours) || hours.digits > 6 || !take(text, ":") ||
        !read_sixtieths(text, &minutes))
        return false;
    if (take(text, ":") &&
        (!read_sixtieths(text, &seconds) ||
         ((take(text, ".") || take(text, ",")) && !read_number(text, &fraction))))
        return false;
    take(text, " ");
    const bool is_afternoon = take(text, "pm");
    if (is_afternoon || take(text, "am")) {
        if (hours.value > 12)
            return false;
        hours.value = hours.value % 12 + (is_afternoon ? 12 : 0);
    }
    double scale = 1;
    for (size_t i = 0; i < fraction.digits; i++)
        scale *= 10;
    date->seconds = (double)(3600 * hours.value + 60 * minutes.value + seconds.value) +
                    (double)fraction.value / scale;
    return (!date->has_day || hours.value <= 24) && read_zone(text, date);
}

bool date_read(const char *text, DateOrder order, Date *date) {
    char plain[LONGEST_DATE] = {0};
    size_t length = 0;
    for (Character c; (c = character_read(text)).code; text += c.length) {
        if (!c.plain || length + 1 == sizeof plain)
            return false;
        plain[length++] = c.plain;
    }
    const char *rest = plain;
    *date = (Date){.has_day = plain[strspn(plain, "0123456789")] != ':'};
    if (date->has_day && !read_day(&rest, order, &date->day))
        return false;
    if (!*rest)
        return true;
    rest += strspn(rest, "T, ");
    return read_time(&rest, date) && !*rest;
}
