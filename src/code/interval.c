#include "code/interval.h"

// Zero times infinity is zero here.
static double times(double a, double b) {
    return a == 0 || b == 0 ? 0 : a * b;
}

static Interval product(Interval a, Interval b) {
    return interval_hull(interval_between(times(a.low, b.low), times(a.low, b.high)),
                         interval_between(times(a.high, b.low), times(a.high, b.high)));
}

static Interval inverse(Interval x) {
    if (x.low == x.high)
        return interval_at(1 / x.low);
    if (x.low >= 0)
        return (Interval){1 / x.high, 1 / fabs(x.low)};
    return x.high <= 0 ? (Interval){-1 / fabs(x.high), 1 / x.low} : ANY_NUMBER;
}

static Interval quotient(Interval a, Interval b) {
    if (b.low == b.high && b.low != 0)
        return interval_between(a.low / b.low, a.high / b.low);
    return product(a, inverse(b));
}

static Interval monotonic(double (*f)(double), Interval x) {
    return x.low == x.high ? interval_at(f(x.low)) : interval_between(f(x.low), f(x.high));
}

// Whether x contains `at` plus some whole number of periods.
static bool meets(Interval x, double at, double period) {
    return floor((x.high - at) / period) >= ceil((x.low - at) / period);
}

// sin or cos, which has a maximum at `crest`.
static Interval wave(double (*f)(double), Interval x, double crest) {
    if (!(interval_width(x) < 2 * PI))
        return (Interval){-1, 1};
    const Interval ends = monotonic(f, x);
    return x.low == x.high ? ends
                           : (Interval){meets(x, crest + PI, 2 * PI) ? -1 : ends.low,
                                        meets(x, crest, 2 * PI) ? 1 : ends.high};
}

// x^y. For x >= 0 it is monotonic in each argument, so its extremes lie at the corners. A negative
// x has a power only where y is whole, and that is |x|^y with either sign.
static Interval power(Interval x, Interval y) {
    const Interval base = interval_clamp(x, 0, INFINITY);
    const Interval positive =
        interval_hull(interval_between(pow(base.low, y.low), pow(base.high, y.low)),
                      interval_between(pow(base.low, y.high), pow(base.high, y.high)));
    if (x.low >= 0 || floor(y.high) < y.low)
        return positive;
    const Interval mirrored = power(interval_clamp((Interval){-x.high, -x.low}, 0, INFINITY), y),
                   negated = {-mirrored.high, -mirrored.low};
    const Interval negative = y.low != y.high       ? interval_hull(mirrored, negated)
                              : fmod(y.low, 2) == 0 ? mirrored
                                                    : negated;
    return x.high < 0 ? negative : interval_hull(positive, negative);
}

static Interval angle(Interval y, Interval x) {
    if (x.low <= 0 && y.low <= 0 && y.high >= 0 && (x.low < x.high || y.low < y.high))
        return (Interval){-PI, PI};
    return interval_hull(interval_between(atan2(y.low, x.low), atan2(y.low, x.high)),
                         interval_between(atan2(y.high, x.low), atan2(y.high, x.high)));
}

static Interval gamma_or_kin(const Function *f, Interval x) {
    const double lowest_at = 1.4616321449683623; // where gamma is least, on the positive side
    if (x.low < x.high && x.low <= 0 && ceil(x.low) <= x.high)
        return ANY_NUMBER;
    const Interval ends = monotonic(f->value1, x);
    if (x.low == x.high || f->shape == SHAPE_DIGAMMA)
        return ends;
    if (x.low > 0)
        return interval_hull(ends, interval_at(f->value1(clamp(lowest_at, x.low, x.high))));
    return interval_hull(ends, interval_at(f->shape == SHAPE_GAMMA ? 0 : -INFINITY));
}

static Interval call(const Function *f, Interval a, Interval b) {
    const Interval a_size = interval_size(a), b_size = interval_size(b);
    switch (f->shape) {
    case SHAPE_COSH: return monotonic(f->value1, a_size);
    case SHAPE_SINE: return wave(f->value1, a, PI / 2);
    case SHAPE_COSINE: return wave(f->value1, a, 0);
    case SHAPE_TANGENT: return meets(a, PI / 2, PI) ? ANY_NUMBER : monotonic(f->value1, a);
    case SHAPE_GAMMA:
    case SHAPE_LOG_GAMMA:
    case SHAPE_DIGAMMA: return gamma_or_kin(f, a);
    case SHAPE_POWER: return power(a, b);
    case SHAPE_ANGLE: return angle(a, b);
    case SHAPE_HYPOT:
        return (Interval){hypot(a_size.low, b_size.low), hypot(a_size.high, b_size.high)};
    default:
        return monotonic(f->value1, f->least < f->most ? interval_clamp(a, f->least, f->most) : a);
    }
}

// Between its knots a piece is monotonic, so its values at the ends of x bound it. But while its
// switch is held it is also read past the knots, where a cubic may turn. There the bound is the
// hull of the cubic's four Bezier control points over x.
static Interval on_piece(const Table *table, Interval x, double piece) {
    const double a = table_value(table, x.low, piece), b = table_value(table, x.high, piece);
    if (table->between != BETWEEN_CUBIC || x.low == x.high ||
        interval_is_within(x, table_knot(table, piece), table_knot(table, piece + 1)))
        return isnan(a + b) ? ANY_NUMBER : interval_between(a, b);
    const double third = interval_width(x) / 3, c = a + third * table_slope(table, x.low, piece),
                 d = b - third * table_slope(table, x.high, piece);
    return isfinite(c + d) ? interval_hull(interval_between(a, b), interval_between(c, d))
                           : ANY_NUMBER;
}

// The slope of a cubic is a parabola, which lies within the hull of its three control points.
static Interval slope_on_piece(const Table *table, Interval x, double piece) {
    const double a = table_slope(table, x.low, piece);
    if (table->between != BETWEEN_CUBIC || x.low == x.high)
        return interval_at(a);
    const double b = table_slope(table, x.high, piece),
                 c = 2 * table_slope(table, (x.low + x.high) / 2, piece) - (a + b) / 2;
    return isfinite(c) ? interval_hull(interval_between(a, b), interval_at(c)) : ANY_NUMBER;
}

// The hull of the table's values on each of the pieces.
static Interval table_values(const Table *table, Interval x, Interval pieces) {
    enum { MOST_PIECES_VISITED = 64 }; // more would give tighter bounds, for more work in a step
    if (table->outside != OUTSIDE_REPEAT &&
        (pieces.high < 0 || pieces.low >= (double)table->pieces))
        return interval_at(pieces.high < 0 ? table->first_y : table->cubics[table->pieces].y);
    if (pieces.low == pieces.high)
        return on_piece(table, x, pieces.low);
    if (!(interval_width(pieces) < MOST_PIECES_VISITED))
        return (Interval){table->least, table->most};
    Interval all = {INFINITY, -INFINITY};
    for (int i = 0; i <= (int)interval_width(pieces); i++) {
        const double piece = pieces.low + i;
        const Interval part =
            interval_clamp(x, table_knot(table, piece), table_knot(table, piece + 1));
        all = interval_hull(all, table_values(table, part, interval_at(piece)));
    }
    return interval_clamp(all, table->least, table->most);
}

static Interval table_operation(Op op, const Table *table, Interval x, Interval pieces) {
    if (op == OP_PIECE)
        return (Interval){table_piece(table, x.low), table_piece(table, x.high)};
    if (op == OP_TABLE)
        return table_values(table, x, pieces);
    return pieces.low == pieces.high ? slope_on_piece(table, x, pieces.low) : ANY_NUMBER;
}

static Interval choice(Interval condition, Interval if_true, Interval if_false) {
    if (interval_is_zero(condition))
        return if_false;
    return condition.low > 0 || condition.high < 0 ? if_true : interval_hull(if_true, if_false);
}

static Interval at_both_ends(Op op, Interval x) {
    return interval_between(op_value(op, NULL, x.low, 0, 0), op_value(op, NULL, x.high, 0, 0));
}

static Interval operation(const Node *node, Interval a, Interval b, const Interval *bounds) {
    switch (node->op) {
    case OP_NEGATE: return (Interval){-a.high, -a.low};
    case OP_ADD: return (Interval){a.low + b.low, a.high + b.high};
    case OP_SUBTRACT: return (Interval){a.low - b.high, a.high - b.low};
    case OP_MULTIPLY:
        return node->operand[0] == node->operand[1] ? product(interval_size(a), interval_size(a))
                                                    : product(a, b);
    case OP_QUOTIENT:
    case OP_DIVIDE: return quotient(a, b);
    case OP_SQRT:
    case OP_SQRT_CUBED: return at_both_ends(node->op, interval_clamp(a, 0, INFINITY));
    case OP_CALL1:
    case OP_CALL2: return call(&functions[node->function], a, b);
    case OP_SELECT: return choice(a, b, bounds[node->operand[2]]);
    case OP_ZERO: return (Interval){interval_is_zero(a), a.low <= 0 && a.high >= 0};
    default: return at_both_ends(node->op, a); // the other step functions
    }
}

Interval interval_of_node(const Graph *graph, NodeId id, const Box *box, const Interval *bounds) {
    const Node *node = graph_at(graph, id);
    switch (node->op) {
    case OP_CONSTANT:
        return isnan(node_constant(node)) ? ANY_NUMBER : interval_at(node_constant(node));
    case OP_TIME: return box->time;
    case OP_STATE: return box->states[node->operand[0]];
    case OP_PARAMETER: return box->parameters[node->operand[0]];
    case OP_HOLD:
        return isnan(node_mode(node, box->modes)) ? bounds[node->operand[0]]
                                                  : interval_at(node_mode(node, box->modes));
    default: break;
    }
    const Interval a = bounds[node->operand[0]], b = bounds[node->operand[1]];
    const Table *table = node_table(graph, node);
    const Interval x =
        table ? table_operation(node->op, table, a, b) : operation(node, a, b, bounds);
    return (Interval){isnan(x.low) ? -INFINITY : x.low, isnan(x.high) ? INFINITY : x.high};
}

void interval_evaluate(const Graph *graph, NodeList nodes, const Box *box, Interval *bounds) {
    for (size_t i = 0; i < nodes.count; i++)
        bounds[nodes.items[i]] = interval_of_node(graph, nodes.items[i], box, bounds);
}
