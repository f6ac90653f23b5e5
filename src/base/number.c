#include "base/number.h"
#include <math.h>
#include <stdio.h>

static bool is_digit(const char *at, const char *end) {
    return at < end && *at >= '0' && *at <= '9';
}

static const char *read_sign(const char *at, const char *end, bool *negative) {
    *negative = at < end && *at == '-';
    return at < end && (*at == '-' || *at == '+') ? at + 1 : at;
}

static inline double scale_by_ten(uint64_t digits, int64_t exponent) {
    static const double exact[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                   1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    /* One operation on two exact doubles is rounded correctly (Clinger 1990); longer numbers are off by an ulp. */
    if (exponent >= -22 && exponent <= 22)
        return exponent < 0 ? (double)digits / exact[-exponent] : (double)digits * exact[exponent];
    return digits ? (double)digits * pow(10, (double)exponent) : 0;
}

const char *vtr_parse_number(const char *text, const char *end, double *value) {
    const uint64_t full = UINT64_MAX / 10 - 1;
    bool negative = false, any = false;
    uint64_t digits = 0;
    int64_t exponent = 0;
    const char *at = read_sign(text, end, &negative);
    for (; is_digit(at, end); at++, any = true) {
        if (digits < full)
            digits = digits * 10 + (uint64_t)(*at - '0');
        else
            exponent++;
    }
    if (at < end && *at == '.') {
        for (at++; is_digit(at, end); at++, any = true) {
            if (digits < full) {
                digits = digits * 10 + (uint64_t)(*at - '0');
                exponent--;
            }
        }
    }
    if (!any)
        return NULL;
    if (at < end && (*at == 'e' || *at == 'E')) {
        bool down = false;
        int64_t written = 0;
        for (const char *next = read_sign(at + 1, end, &down); is_digit(next, end); at = ++next)
            written = VTR_MIN(written * 10 + (*next - '0'), 100000);
        exponent += down ? -written : written;
    }
    *value = (negative ? -1 : 1) * scale_by_ten(digits, exponent);
    return at;
}

bool vtr_parse_numbers(const char *text, double *values, uint32_t count) {
    const char *end = text + strlen(text);
    for (uint32_t i = 0; i < count; i++) {
        if (i > 0 && *text++ != ',')
            return false;
        text = vtr_parse_number(text + strspn(text, " \t"), end, &values[i]);
        if (!text || !isfinite(values[i]))
            return false;
        text += strspn(text, " \t");
    }
    return text == end;
}

bool vtr_parse_index(const char *text, uint32_t *index) {
    double value = 0;
    if (text[strspn(text, "0123456789")] || !vtr_parse_numbers(text, &value, 1) || value >= VTR_NONE)
        return false;
    *index = (uint32_t)value;
    return true;
}

vtr_number_text vtr_format_number(double value, int digits) {
    vtr_number_text local, out = {{0}};
    snprintf(local.text, sizeof local.text, "%.*g", digits, value);
    size_t length = 0;
    for (const char *at = local.text; *at; at++) {
        /* Whatever else printf wrote is the locale's decimal mark, which may be several bytes. */
        if (strchr("0123456789+-einfa", *at))
            out.text[length++] = *at;
        else if (length == 0 || out.text[length - 1] != '.')
            out.text[length++] = '.';
    }
    return out;
}
